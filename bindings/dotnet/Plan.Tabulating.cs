using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;

namespace Prv
{
    public sealed partial class Plan
    {
        /// <summary>Gives the plan a clock, by which its tables time the slots.</summary>
        /// <param name="takt">The time for one unit.</param>
        /// <param name="shiftStart">The time of day at which work starts.</param>
        /// <param name="breakStarts">The times of day at which it pauses, every day; null for none.</param>
        /// <param name="breakEnds">When each break ends. One that ends before it starts runs over midnight.</param>
        public void SetClock(
            TimeSpan takt, TimeSpan shiftStart, IEnumerable<TimeSpan> breakStarts = null, IEnumerable<TimeSpan> breakEnds = null)
        {
            double[] starts = Seconds(breakStarts).ToArray();
            double[] ends = Arguments.Copy(Seconds(breakEnds), nameof(breakEnds), starts.Length, "break");
            Check(Native.prv_plan_set_clock(handle, takt.TotalSeconds, shiftStart.TotalSeconds, starts.Length, starts, ends));
        }

        /// <summary>Lays out a table by its name, such as "sequence", "summary" or "days". The table "tables" lists them.</summary>
        /// <param name="name">Which table.</param>
        /// <param name="sequence">The product for each slot, or null for the last solve's sequence or its nearest miss.</param>
        /// <returns>A row of titles, then rows of cells: null, a string, a double, a DateTime or a TimeSpan.</returns>
        public object[][] Tabulate(string name, IEnumerable<int> sequence = null)
        {
            int[] slots = sequence?.ToArray() ?? new int[0];
            Check(Native.prv_plan_tabulate(handle, Arguments.Text(name, nameof(name)), slots, slots.Length, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out a sequence: a row for each slot, with no titles.</summary>
        /// <returns>Rows of cells: null, a string, a double, a DateTime, or a TimeSpan from the midnight before work starts.</returns>
        public object[][] TabulateSequence(IEnumerable<int> sequence, IEnumerable<Column> columns)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            int[] codes = Array.ConvertAll(Arguments.Copy(columns, nameof(columns)), column => (int)column);
            Check(Native.prv_plan_tabulate_sequence(handle, slots, slots.Length, codes, codes.Length, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out a heijunka box: the units of each product that start in each period.</summary>
        /// <param name="sequence">The product for each slot.</param>
        /// <param name="pitch">The length of a period.</param>
        /// <param name="unit">What that is measured in.</param>
        /// <param name="bandColumns">
        /// Above 0, the box wraps into bands of this many periods. A band leaves out products with no demand and
        /// ends in totals, and each row opens with a key: -1 for headings, -2 for totals, or as <see cref="Column.Key"/>.
        /// </param>
        /// <returns>Rows of cells: null, a string or a double.</returns>
        public object[][] TabulateBox(IEnumerable<int> sequence, double pitch, Pitch unit = Pitch.Slots, int bandColumns = 0)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            Check(Native.prv_plan_tabulate_box(handle, slots, slots.Length, pitch, (int)unit, bandColumns, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out a heijunka box to print. A band has only its own products, and every page opens with headings.</summary>
        /// <param name="sequence">The product for each slot.</param>
        /// <param name="pitch">The length of a period.</param>
        /// <param name="unit">What that is measured in.</param>
        /// <param name="bandColumns">The most periods in a band.</param>
        /// <param name="pageRows">The most rows on a page: 4 or more, or 0 for one endless page.</param>
        /// <returns>Rows of cells: null, a string, a double or a TimeSpan. Each opens with a <see cref="RowKey"/> or as <see cref="Column.Key"/>.</returns>
        public object[][] TabulateBoxPages(IEnumerable<int> sequence, double pitch, Pitch unit, int bandColumns, int pageRows)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            Check(Native.prv_plan_tabulate_box_pages(handle, slots, slots.Length, pitch, (int)unit, bandColumns, pageRows, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out a pick list: the cards and units of each product that start in each period.</summary>
        /// <returns>A row of titles, then rows of cells: null, a string, a double, a DateTime or a TimeSpan. Each opens with a key.</returns>
        public object[][] TabulatePickList(IEnumerable<int> sequence, double pitch, Pitch unit = Pitch.Slots)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            Check(Native.prv_plan_tabulate_pick_list(handle, slots, slots.Length, pitch, (int)unit, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out one section of a report that sets the planner's own sequence beside the levelled one.</summary>
        /// <param name="sequence">The levelled sequence.</param>
        /// <param name="section">Which table of the report.</param>
        /// <param name="ownSequence">The planner's own, or null for one batch of each product.</param>
        /// <returns>Rows of cells: null, a string or a double.</returns>
        public object[][] TabulateReport(IEnumerable<int> sequence, Report section, IEnumerable<int> ownSequence = null)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence)), own = ownSequence?.ToArray() ?? new int[0];
            Check(Native.prv_plan_tabulate_report(handle, slots, slots.Length, own, own.Length, (int)section, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out one table of a period. All but those of the orders need a calendar.</summary>
        /// <returns>A row of titles, then rows of cells: null, a string, a double or a DateTime. A numbered day is a string.</returns>
        public object[][] TabulateMonth(IEnumerable<int> sequence, MonthTable section)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            Check(Native.prv_plan_tabulate_month(handle, slots, slots.Length, (int)section, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out how a sequence keeps the line rules.</summary>
        /// <returns>A row of titles, then rows of cells: null, a string or a double.</returns>
        public object[][] TabulateLineRules(IEnumerable<int> sequence, LineTable section = LineTable.Rules)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            Check(Native.prv_plan_tabulate_line_rules(handle, slots, slots.Length, (int)section, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out what else the workbook says, for a plan from <see cref="Sheet.ReadPlanner"/>.</summary>
        /// <returns>Rows of cells: null, a string or a double.</returns>
        public object[][] TabulatePlanner(IEnumerable<int> sequence, PlannerTable section = PlannerTable.Account)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            Check(Native.prv_plan_tabulate_planner(handle, slots, slots.Length, (int)section, out int table));
            return TableReader.Take(table);
        }

        /// <summary>Lays out the points of <see cref="GetTradeoff"/>, and takes as long.</summary>
        /// <returns>A row of titles, then rows of cells: a string or a double.</returns>
        public object[][] TabulateTradeoff(
            int mostPoints,
            IEnumerable<int> families = null,
            CancellationToken cancellationToken = default(CancellationToken),
            IProgress<double> progress = null)
        {
            int[] each = Arguments.CopyOrNull(families, nameof(families), ProductCount, "product");
            int table = 0;
            Run(cancellationToken, progress, () => Native.prv_plan_tabulate_tradeoff(handle, each, mostPoints, out table));
            return TableReader.Take(table);
        }

        private static IEnumerable<double> Seconds(IEnumerable<TimeSpan> times) =>
            (times ?? new TimeSpan[0]).Select(time => time.TotalSeconds);
    }
}
