using System;
using System.Collections.Generic;

namespace Prv
{
    public sealed partial class Plan
    {
        /// <summary>The number of parts, which is 0 when the plan levels products.</summary>
        public int PartCount
        {
            get
            {
                Check(Native.prv_plan_get_part_count(handle, out int parts));
                return parts;
            }
        }

        /// <summary>Makes the plan level parts: it minimises the weighted squares of each part's use less its even share.</summary>
        /// <param name="usage">What one unit takes of each part: a row for each product, a column for each part.</param>
        /// <param name="partWeights">A weight for each part, or null for all 1.</param>
        /// <remarks>The problem is hard: <see cref="Solution.IsOptimal"/> and <see cref="Solution.LowerBound"/> say what is proven.</remarks>
        public void SetParts(double[,] usage, IEnumerable<double> partWeights = null)
        {
            if (usage == null) throw new ArgumentNullException(nameof(usage));
            int rows = usage.GetLength(0), parts = usage.GetLength(1);
            if (rows != ProductCount)
            {
                throw new ArgumentException($"usage has {rows} rows, and needs {ProductCount}: one for each product.", nameof(usage));
            }
            var cells = new double[usage.Length];
            Buffer.BlockCopy(usage, 0, cells, 0, Buffer.ByteLength(cells));
            Check(Native.prv_plan_set_parts(
                handle, parts, cells, Arguments.CopyOrNull(partWeights, nameof(partWeights), parts, "part")));
        }

        /// <summary>Names a part in tables, until the parts are set again.</summary>
        public void SetPartName(int part, string name) =>
            Check(Native.prv_plan_set_part_name(handle, part, Arguments.Text(name, nameof(name))));

        /// <summary>Drops the parts, so that the plan levels products again.</summary>
        public void ClearParts() => Check(Native.prv_plan_clear_parts(handle));

        /// <summary>Adds this multiple of the products' penalties to the parts objective. It starts at 0.</summary>
        public void SetPartsBlend(double productWeight) => Check(Native.prv_plan_set_parts_blend(handle, productWeight));

        /// <summary>Another name for <see cref="SetEffort"/>.</summary>
        public void SetPartsEffort(double effort) => Check(Native.prv_plan_set_parts_effort(handle, effort));

        /// <summary>Scores a sequence for each part.</summary>
        public Score[] ScoreParts(IEnumerable<int> sequence) => ScoreEach(Native.prv_plan_score_parts, sequence, PartCount);

        /// <summary>Gives a part's use so far less its even share, after each slot.</summary>
        public double[] GetPartDeviations(IEnumerable<int> sequence, int part) =>
            Trace(Native.prv_plan_get_part_deviations, sequence, part);
    }
}
