using System;
using System.Linq;
using System.Threading;
using Prv;

/// <summary>Line rules. Each sequence is its plan's only optimum.</summary>
static partial class Tests
{
    static readonly double[,] StepCosts = { { 0, 5 }, { 2, 0 } };

    public static void RatiosAndRunsCountThePreviousProducts()
    {
        using (Plan plan = Of(3, 3))
        {
            plan.SetPrevious(new[] { 0 });
            plan.AddRatio(new[] { 0 }, least: 0, most: 1, span: 2);
            plan.SetLineRuleName(0, "Sunroof");
            Same(plan.Solve().Sequence, 1, 0, 1, 0, 1, 0);
            Same(plan.GetBreaches(new[] { 0, 1, 1, 0, 0, 1 }, 0), 1, 0, 0, 0, 1, 0);
            Refuses(Status.Infeasible, "Sunroof", () => plan.CheckRules(new[] { 0, 1, 1, 0, 0, 1 }));
            plan.ClearLineRules();
            True(plan.LineRuleCount == 0);

            plan.SetPrevious(new[] { 0 });
            plan.AddRun(new[] { 0 }, shortest: 2, longest: 2);
            plan.AddRun(new[] { 1 }, shortest: 3);
            Same(plan.Solve().Sequence, 0, 1, 1, 1, 0, 0);
            Same(plan.ScoreLineRules(new[] { 0, 0, 0, 1, 1, 1 }), 2, 0);
        }
    }

    public static void ChangeoversHaveCostsAndTimes()
    {
        int[] families = { 0, 1 };
        using (Plan plan = Of(3, 3))
        {
            Throws<ArgumentException>(() => plan.AddChangeovers(families, 1, costs: new double[2, 1]));
            Throws<ArgumentException>(() => plan.AddChangeovers(new[] { 0 }, 1));
            plan.AddChangeovers(families, allowance: 1, priority: 2, weight: 3, costs: StepCosts);
            Same(plan.Solve().Sequence, 1, 1, 1, 0, 0, 0);
            Close(3, plan.GetPriorityBound(2).Breach);
            Close(3, plan.GetPriorityBound(2).LowerBound);
            plan.ClearLineRules();
            plan.AddChangeovers(new[] { 7, 0 }, 0, Priority.WithLevelling, 3);
            Close(3.5 + 2 * 3, plan.Solve().Cost);

            plan.SetClock(TimeSpan.FromMinutes(1), TimeSpan.Zero);
            plan.AddChangeoverTimes(families, TimeSpan.FromMinutes(2), StepCosts);
            Same(plan.TabulateSequence(new[] { 0, 1, 1, 1, 0, 0 }, new[] { Column.Start })[1], TimeSpan.FromMinutes(11));
        }
    }

    public static void TheTradeoffHasItsPointsAndCanBeCancelled()
    {
        using (Plan plan = Of(2, 2, 2))
        using (var source = new CancellationTokenSource())
        {
            TradeoffPoint[] points = plan.GetTradeoff(10, new[] { 0, 0, 1 });
            Same(points.Select(point => point.Changeovers), 1, 2);
            Close(20.0 / 3, points[0].Cost);
            Close(4.0 / 3, points[0].LargestDeviation);
            True(points[0].IsOptimal && plan.GetTradeoff(2)[0].Changeovers == 2);
            Refuses(Status.TooLarge, "100", () => plan.GetTradeoff(Limits.MaxTradeoffPoints + 1));
            Throws<OperationCanceledException>(() => plan.GetTradeoff(10, null, source.Token, new OnProgress(done => source.Cancel())));
        }
    }

    public static void RulesAreReadFromCellsAndTabulated()
    {
        Func<string, Sheet> cells = text => new Sheet(text.Split(';').Select(row => row.Split(',')));
        using (Sheet products = cells("product,demand,Colour;A,2,Red;B,2,Red;C,2,Blue"), previous = cells("B-C"))
        using (Sheet rules = cells("Column,Rule,Value,Priority;Product = A,at most,1 in 3,hard;Colour,changeovers,,1"))
        using (Plan plan = products.ReadPlan())
        {
            Refuses(Status.InvalidArgument, "Colour", () => rules.ReadLineRules(plan));
            rules.ReadLineRules(plan, products);
            previous.ReadPrevious(plan);
            int[] sequence = plan.Solve().Sequence, families = products.ReadFamilies(plan, "Colour");
            Same(sequence, 2, 2, 0, 1, 1, 0);
            Same(families, 0, 0, 1);
            Same(plan.TabulateLineRules(sequence).Select(row => row[4]), "Breach", 0.0, 1.0);
            Same(plan.TabulateLineRules(sequence, LineTable.Priorities)[0].Take(3), "Priority", "Breach", "Lower bound");
            plan.ClearLineRules();
            Same(plan.TabulateTradeoff(10, families).Select(row => row[0]), "Changeovers", 1.0, 2.0);
            products.Dispose();
            Throws<ObjectDisposedException>(() => rules.ReadLineRules(plan, products));
        }
    }

    /// <summary>Three colours may only meet across a primer, of which there is one unit. No count shows that two are needed.</summary>
    public static void AMissCanBeFetched()
    {
        double[,] costs = { { 0, 0, 0, 0 }, { 0, 0, 1, 1 }, { 0, 1, 0, 1 }, { 0, 1, 1, 0 } };
        using (Plan plan = Of(1, 4, 5, 6, 7, 8, 9, 4, 5, 6, 7, 8, 9))
        {
            plan.AddChangeovers(Enumerable.Range(3, 13).Select(at => at / 4), 0, costs: costs);
            plan.SetEffort(0.001);
            Refuses(Status.NoResult, "", () => plan.GetNearestMiss());
            Refuses(Status.NotFound, "", () => plan.Solve());
            Miss miss = plan.GetNearestMiss();
            True(plan.ScoreLineRules(miss.Sequence)[0] >= 1);
            Close(plan.Score(miss.Sequence).Cost, miss.Cost);
        }
    }
}
