using System;

namespace Prv
{
    /// <summary>A sequence, and what is proven about it.</summary>
    public sealed class Solution
    {
        internal Solution() { }

        /// <summary>The product for each slot, those already built included.</summary>
        public int[] Sequence { get; internal set; }

        /// <summary>The plan's objective for this sequence.</summary>
        public double Cost { get; internal set; }

        /// <summary>A cost that no sequence can beat.</summary>
        public double LowerBound { get; internal set; }

        /// <summary>Whether the sequence is proven optimal: none is cheaper by more than a billionth of its cost.</summary>
        public bool IsOptimal { get; internal set; }

        /// <summary>Null, unless the weights are so far apart that a product or part may not be level. It then names one.</summary>
        public string Warning { get; internal set; }

        /// <summary>Ok if the method ran to its end; TimeLimit or Cancelled if this is the best found by then.</summary>
        public Status Status { get; internal set; }

        /// <summary>The length of the cycle that the sequence repeats.</summary>
        public int CycleLength { get; internal set; }

        /// <summary>How often the cycle occurs.</summary>
        public int Repeats { get; internal set; }
    }

    /// <summary>The sequence that came nearest to keeping the hard line rules and the dates. It keeps the other rules.</summary>
    public sealed class Miss
    {
        internal Miss() { }

        /// <summary>The product for each slot.</summary>
        public int[] Sequence { get; internal set; }

        /// <summary>The plan's objective for this sequence.</summary>
        public double Cost { get; internal set; }
    }

    /// <summary>How well the soft line rules of one priority were kept.</summary>
    public struct PriorityBound
    {
        /// <summary>The sum of their weighted breaches.</summary>
        public double Breach { get; internal set; }

        /// <summary>A breach that no sequence can beat, unless it is worse at a higher priority.</summary>
        public double LowerBound { get; internal set; }
    }

    /// <summary>The most level sequence found within a number of changeovers.</summary>
    public struct TradeoffPoint
    {
        /// <summary>To get the sequence, give this to <see cref="Plan.AddChangeovers"/> as a hard allowance, and solve.</summary>
        public int Changeovers { get; internal set; }

        /// <summary>The plan's objective for the sequence.</summary>
        public double Cost { get; internal set; }

        /// <summary>The farthest that any product gets from its even rate.</summary>
        public double LargestDeviation { get; internal set; }

        /// <summary>Whether it is proven that no sequence within so many changeovers is better.</summary>
        public bool IsOptimal { get; internal set; }
    }

    /// <summary>How level a sequence is: as a whole, or for one product or part.</summary>
    public struct Score
    {
        internal Score(double cost, double largestDeviation)
        {
            Cost = cost;
            LargestDeviation = largestDeviation;
        }

        /// <summary>The plan's objective, or the sum of one product's or part's penalties.</summary>
        public double Cost { get; }

        /// <summary>The farthest that it gets from the even rate, unweighted.</summary>
        public double LargestDeviation { get; }
    }

    /// <summary>What slot prices prove about a sequence.</summary>
    public struct Verdict
    {
        internal Verdict(double gap, bool isOptimal)
        {
            Gap = gap;
            IsOptimal = isOptimal;
        }

        /// <summary>No sequence is cheaper by more than this.</summary>
        public double Gap { get; }

        /// <summary>Whether the gap is within a billionth of the cost.</summary>
        public bool IsOptimal { get; }
    }

    /// <summary>How late a sequence is.</summary>
    public struct Lateness
    {
        internal Lateness(int lateCount, double worst)
        {
            LateCount = lateCount;
            Worst = worst;
        }

        /// <summary>The orders that it finishes late; if no order has a date, the quantities of <see cref="Plan.AddDue"/>.</summary>
        public int LateCount { get; }

        /// <summary>The most by which one is late: in seconds on the clock; if no order has a date, in slots.</summary>
        public double Worst { get; }

        /// <summary><see cref="Worst"/> as a time, for a plan whose orders have dates.</summary>
        public TimeSpan WorstTime => Dates.Span(Worst);
    }

    /// <summary>The assignment form: a row for each unit, product by product, and a column for each slot.</summary>
    public sealed class Tables
    {
        internal Tables() { }

        /// <summary>Z: each unit's ideal slot.</summary>
        public int[] IdealSlots { get; internal set; }

        /// <summary>Psi: what it costs that the unit is early or late during each slot.</summary>
        public double[,] Psi { get; internal set; }

        /// <summary>C: the cost of each slot for the unit, over that of its ideal slot.</summary>
        public double[,] Costs { get; internal set; }
    }

    /// <summary>A stretch of time: a slot, or a break.</summary>
    public struct Period
    {
        /// <summary>Creates the period between two times.</summary>
        public Period(DateTime start, DateTime end)
        {
            Start = start;
            End = end;
        }

        /// <summary>When it starts.</summary>
        public DateTime Start { get; }

        /// <summary>When it ends.</summary>
        public DateTime End { get; }
    }
}
