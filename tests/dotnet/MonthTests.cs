using System;
using System.Linq;
using Prv;

/// <summary>Orders and the calendar, in DateTime, TimeSpan and DayOfWeek.</summary>
static partial class Tests
{
    static readonly DateTime Friday = new DateTime(2027, 3, 5), Tuesday = Friday.AddDays(4);
    static readonly int[] OnTime = { 0, 1, 1, 1, 0, 0, 0, 0 };

    static TimeSpan[] Hours(params double[] hours) => Array.ConvertAll(hours, TimeSpan.FromHours);

    /// <summary>Eight units in two days of four hours. Three of product 1 are due on the first.</summary>
    static Plan TwoDays()
    {
        Plan plan = Of(0, 0);
        plan.SetName(0, "A");
        plan.SetName(1, "B");
        plan.SetDays(Friday, Tuesday, holidays: new[] { Friday.AddDays(3) });
        plan.SetShifts(Hours(6, 14), Hours(8, 17), Hours(15), Hours(16));
        plan.AddOrder("7001", 1, 4, Friday);
        plan.AddOrder("7002", 0, 5, Tuesday);
        plan.SetStock(1, 1);
        return plan;
    }

    public static void DueQuantitiesAndReleasesBind()
    {
        using (Plan plan = Of(2, 2))
        {
            plan.AddDue(1, quantity: 2, lastSlot: 1);
            Same(plan.Solve().Sequence, 1, 1, 0, 0);
            Lateness lateness = plan.GetLateness(new[] { 0, 0, 1, 1 });
            True(lateness.LateCount == 1 && lateness.Worst == 2);
            plan.ClearRules();
            plan.AddRelease(1, quantity: 2, firstSlot: 2);
            Same(plan.Solve().Sequence, 0, 0, 1, 1);
        }
    }

    public static void OrdersGiveTheDemandAndAreKept()
    {
        using (Plan plan = TwoDays())
        {
            True(plan.SlotCount == 8 && plan.GetTakt() == TimeSpan.FromHours(1));
            Same(plan.Solve().Sequence, OnTime);
            Close(10.375, plan.Solve().Cost);
            Lateness lateness = plan.GetLateness(new[] { 0, 0, 0, 0, 0, 1, 1, 1 });
            True(lateness.LateCount == 1 && lateness.WorstTime == new TimeSpan(3, 17, 0, 0));

            plan.ClearOrders();
            True(plan.SlotCount == 0);
            plan.AddOrder("", 0, 4, earliest: Tuesday);
            plan.AddOrder("", 1, 5);
            Same(plan.Solve().Sequence, 1, 1, 1, 1, 0, 0, 0, 0);
        }
    }

    public static void OptionsAndTablesGoByNameAndACopyStandsAlone()
    {
        using (Plan plan = TwoDays())
        using (Plan copy = plan.Copy())
        {
            plan.Solve();
            copy.SetOption("fix", "1=B");
            copy.SetOption("--fix 4=A");
            Same(copy.Solve().Sequence, 1, 1, 1, 0, 0, 0, 0, 0);
            True((string)copy.Tabulate("sequence")[1][1] == "B" && (string)plan.Tabulate("sequence")[1][1] == "A");
            Same(plan.Tabulate("days")[0], "Product", Friday, Tuesday, "Total");
            Same(plan.Tabulate("days", new[] { 0, 0, 0, 0, 0, 1, 1, 1 })[2], "B", 0.0, 3.0, 3.0);
            Refuses(Status.InvalidArgument, "no such option", () => plan.SetOption("colour", "red"));
            Refuses(Status.InvalidArgument, "there is no table", () => plan.Tabulate("colours"));
        }
    }

    public static void TablesHoldDateTimes()
    {
        using (Plan plan = TwoDays())
        {
            object[][] days = plan.TabulateMonth(OnTime, MonthTable.Days);
            Same(days[0], "Product", Friday, Tuesday, "Total");
            Same(days[2], "B", 3.0, 0.0, 3.0);
            Same(plan.TabulateMonth(OnTime, MonthTable.Shifts)[0].Skip(1).Take(2), Friday.AddHours(6), Friday.AddHours(14));
            Same(plan.TabulateMonth(OnTime, MonthTable.Orders)[1],
                "7001", "B", 4.0, 1.0, null, Friday, 4.0, Friday.AddHours(17), "on time", 0.0, 0.0);
            Same(plan.TabulateSequence(OnTime, new[] { Column.Order, Column.Due, Column.Date, Column.Shift })[6],
                "7002", Tuesday, Tuesday, 2.0);
        }
    }

    public static void EachDayOfTheWeekIsItself()
    {
        using (Plan plan = Of(1))
        {
            foreach (DayOfWeek day in Enum.GetValues(typeof(DayOfWeek)))
            {
                plan.SetDays(Friday, workingDays: 1, weekdays: new[] { day, day });
                True(((DateTime)plan.TabulateMonth(new[] { 0 }, MonthTable.Days)[0][1]).DayOfWeek == day);
            }
            Throws<ArgumentException>(() => plan.SetDays(Friday, weekdays: new DayOfWeek[0]));
            Throws<ArgumentOutOfRangeException>(() => plan.SetDays(Friday, weekdays: new[] { (DayOfWeek)7 }));
            Throws<ArgumentException>(() => plan.SetShifts(Hours(6, 14), Hours(8)));
            Throws<ArgumentException>(() => plan.SetShifts(Hours(6), Hours(8), Hours(7)));
        }
    }

    public static void AMonthResumesOrRunsLate()
    {
        using (Plan resumed = TwoDays(), slow = TwoDays())
        {
            resumed.Freeze(new[] { 1, 1 });
            resumed.ResumeAt(Friday.AddHours(16));
            True(resumed.GetTakt() == TimeSpan.FromMinutes(50));
            resumed.ResumeAt(null);
            True(resumed.GetTakt() == TimeSpan.FromHours(1));

            slow.SetTakt(TimeSpan.FromHours(1));
            slow.SetCycleTime(1, TimeSpan.FromHours(2));
            Refuses(Status.Infeasible, "", () => slow.Solve());
            slow.AllowLate();
            int[] sequence = slow.Solve().Sequence;
            // The third B misses Friday, and is then a day late at any time on Tuesday.
            Same(sequence, 1, 1, 0, 0, 1, 0, 0, 0);
            True(slow.GetLateness(sequence).LateCount == 2 && slow.GetLateness(sequence).WorstTime == new TimeSpan(3, 17, 0, 0));
            slow.SetTakt(null);
            True(slow.GetTakt() == TimeSpan.FromMinutes(24));
            slow.SetCycleTime(0, TimeSpan.FromMinutes(1));
            True(slow.GetTakt() == null);
        }
    }

    public static void DatesCrossToTheSecond()
    {
        True(Dates.Parse("25.3.2027 14:07:59") == new DateTime(2027, 3, 25, 14, 7, 59));
        Refuses(Status.InvalidArgument, "could be", () => Dates.Parse("03/04/2027"));
        using (Plan plan = Of(0))
        {
            Refuses(Status.InvalidArgument, "due", () => plan.AddOrder("never set", 0, 1, default(DateTime)));
            Refuses(Status.InvalidArgument, "due", () => plan.AddOrder("for ever", 0, 1, DateTime.MaxValue));
            DateTime[] dues = Enumerable.Range(1, 100).Select(at => Friday.AddSeconds(at * 863)).ToArray();
            foreach (DateTime due in dues) plan.AddOrder("", 0, 1, due);
            Same(plan.TabulateMonth(new int[100], MonthTable.Orders).Skip(1).Select(row => (DateTime)row[5]), dues);
        }
    }

    public static void DaysMayBeNumbered()
    {
        using (Plan plan = Of(2, 0))
        {
            plan.SetDays(workingDays: 2);
            plan.AddOrder("7001", 1, 2, Dates.Day(1));
            Same(plan.Solve().Sequence, 1, 1, 0, 0);
            Same(plan.TabulateMonth(new[] { 1, 1, 0, 0 }, MonthTable.Days)[0], "Product", "day 1", "day 2", "Total");
            True(Dates.Parse("day 3") == Dates.Day(3));
            Throws<ArgumentOutOfRangeException>(() => Dates.Day(0));
        }
    }

    public static void OrdersAndStockAreReadFromCells()
    {
        object[][] rows = { Row("order", "product", "demand", "due"), Row(7002, "A", 5, Tuesday), Row(7001, "B", 4, Friday) };
        using (Sheet orders = new Sheet(rows, "--from 2027-03-05", "--holiday 2027-03-08"), stock = Cells("product,stock;B,1"))
        using (Plan plan = orders.ReadPlan())
        {
            True(plan.SlotCount == 9);
            stock.ReadStock(plan);
            Same(plan.Solve().Sequence, OnTime);
        }
    }
}
