using System;
using System.Collections.Generic;

namespace Prv
{
    public sealed partial class Sheet
    {
        /// <summary>What the last reading guessed or left out, even if it failed. Show them to the user.</summary>
        public string[] Notes => Library.LongText(CopyNotes).Split(new[] { '\n' }, StringSplitOptions.RemoveEmptyEntries);

        /// <summary>Reads a plan from a table with a header. It has the products' names, and its messages count from 1.</summary>
        public Plan ReadPlan()
        {
            Check(Native.prv_sheet_read_plan(handle, out int plan));
            return new Plan(plan);
        }

        /// <summary>Finds the products as <see cref="ReadPlan"/> does, for a caller who reads their other cells itself.</summary>
        public FoundProducts FindProducts()
        {
            Check(Native.prv_sheet_find_products(handle, null, null, 0, out int count, out int heading));
            int[] rows = new int[count], demands = new int[count];
            Check(Native.prv_sheet_find_products(handle, rows, demands, count, out count, out heading));
            return new FoundProducts { Rows = rows, Demands = demands, HeadingRow = heading < 0 ? (int?)null : heading };
        }

        /// <summary>Reads a sequence of the plan's products, by their names.</summary>
        public int[] ReadSequence(Plan plan, Extent extent = Extent.Whole) => ReadSlots(plan, (int)extent);

        /// <summary>Reads the first slots of a sequence, as for what has been built.</summary>
        public int[] ReadFirstSlots(Plan plan, int slotCount) =>
            ReadSlots(plan, slotCount >= 0 ? slotCount : throw new ArgumentOutOfRangeException(nameof(slotCount)));

        /// <summary>Holds the slots that the sheet lists, in the columns slot and product. Its slots count from 1.</summary>
        public void ReadFixedSlots(Plan plan) => Use(plan, target => Native.prv_sheet_read_fixed_slots(handle, target));

        /// <summary>Sets the opening stock from the columns product and stock. Products that the plan lacks are passed over.</summary>
        public void ReadStock(Plan plan) => Use(plan, target => Native.prv_sheet_read_stock(handle, target));

        /// <summary>Makes the plan level the parts of a bill, matched to its products by name.</summary>
        /// <param name="plan">The plan to change.</param>
        /// <param name="weights">For the columns after the first. Any other part's weight is 1, or what --part-weight says.</param>
        public void ReadBill(Plan plan, IEnumerable<double> weights = null)
        {
            double[] given = Arguments.Copy(weights ?? new double[0], nameof(weights));
            Use(plan, target => Native.prv_sheet_read_bill(handle, target, given.Length, given));
        }

        /// <summary>Adds the line rules in a table of them to a plan.</summary>
        /// <param name="plan">The plan to change.</param>
        /// <param name="products">Has the columns that the rules name, as the plan's own sheet does. Null if they name only products.</param>
        public void ReadLineRules(Plan plan, Sheet products = null) => Use(plan, target =>
        {
            int status = Native.prv_sheet_read_line_rules(handle, products?.handle ?? 0, target);
            products?.CheckAlive(status);
            return status;
        });

        /// <summary>Reads what the line made just before the plan's first slot, by name and oldest first.</summary>
        public void ReadPrevious(Plan plan) => Use(plan, target => Native.prv_sheet_read_previous(handle, target));

        /// <summary>Gives each of the plan's products a family, by its value in the column with this title.</summary>
        public int[] ReadFamilies(Plan plan, string title)
        {
            byte[] text = Arguments.Text(title, nameof(title));
            var families = new int[plan?.ProductCount ?? 0];
            Use(plan, target => Native.prv_sheet_read_families(handle, target, text, families, families.Length, null));
            return families;
        }

        /// <summary>Reads cells as numbers, row by row.</summary>
        /// <param name="rows">The rows to read.</param>
        /// <param name="columnCount">How many cells to read from the start of each.</param>
        /// <param name="measure">What each must hold.</param>
        /// <param name="least">No number may be below it.</param>
        /// <param name="blank">What an empty cell or a dash gives, or null to refuse them.</param>
        public double[] ReadNumbers(
            IEnumerable<int> rows, int columnCount = 1, Measure measure = Measure.Any, double least = double.MinValue, double? blank = null)
        {
            int[] indices = Arguments.Copy(rows, nameof(rows));
            long cells = (long)indices.Length * columnCount;
            // Outside the limits, prv refuses the call before it looks at the room.
            var numbers = new double[cells >= 0 && cells <= Limits.MaxSheetCells ? cells : 0];
            Check(Native.prv_sheet_read_numbers(
                handle, indices.Length, indices, columnCount, (int)measure, least, blank.HasValue ? 1 : 0, blank ?? 0, numbers, numbers.Length));
            return numbers;
        }

        private int CopyNotes(byte[] buffer)
        {
            Check(Native.prv_sheet_get_notes(handle, buffer, buffer.Length, out int size));
            return size;
        }

        private int[] ReadSlots(Plan plan, int extent)
        {
            int count = 0;
            Use(plan, target => Native.prv_sheet_read_sequence(handle, target, extent, null, 0, out count));
            var sequence = new int[count];
            Use(plan, target => Native.prv_sheet_read_sequence(handle, target, extent, sequence, sequence.Length, out count));
            return sequence;
        }

        private void Use(Plan plan, Func<int, int> call) => Check((plan ?? throw new ArgumentNullException(nameof(plan))).Lend(call));
    }
}
