using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;

namespace Prv
{
    public sealed partial class Plan
    {
        private Status lastStatus;

        /// <summary>Makes each later solve or verification stop after this long.</summary>
        /// <param name="limit">Zero or <see cref="Timeout.InfiniteTimeSpan"/> lifts the limit.</param>
        public void SetTimeLimit(TimeSpan limit) =>
            Check(Native.prv_plan_set_time_limit(handle, limit == Timeout.InfiniteTimeSpan ? 0 : limit.TotalSeconds));

        /// <summary>Scales the work of a search for line rules or level parts, from 0.001 to 1000. It starts at 1, about a second.</summary>
        public void SetEffort(double effort) => Check(Native.prv_plan_set_effort(handle, effort));

        /// <summary>Solves the plan. At the time limit it returns the best sequence so far.</summary>
        /// <param name="cancellationToken">Stops the solve. <see cref="GetSolution"/> then has the best so far.</param>
        /// <param name="progress">
        /// Told the share of the work done, on this thread, about every 25 ms. What it throws stops
        /// the solve, and is thrown again from here.
        /// </param>
        /// <exception cref="PrvException">No sequence keeps the rules, or time ran out before one was found.</exception>
        /// <exception cref="OperationCanceledException">The token or <see cref="Cancel"/> stopped it.</exception>
        public Solution Solve(
            CancellationToken cancellationToken = default(CancellationToken), IProgress<double> progress = null)
        {
            var sequence = new int[SlotCount];
            double cost = 0;
            try
            {
                Run(cancellationToken, progress, () =>
                    (int)(lastStatus = (Status)Native.prv_plan_solve(handle, sequence, sequence.Length, out cost)));
            }
            catch (PrvException error) when (error.Status == Status.TimeLimit && lastStatus == Status.TimeLimit)
            {
                if (Native.prv_plan_get_sequence(handle, sequence, sequence.Length, out cost) != (int)Status.Ok) throw;
            }
            return Describe(sequence, cost);
        }

        /// <summary>Asks the running solve or verification to stop. It has no effect on a later one.</summary>
        public void Cancel() => Check(Native.prv_plan_cancel(handle));

        /// <summary>Gives the last solve's result; after a stop, the best found by then, which keeps every rule.</summary>
        /// <exception cref="PrvException">There is none, or the plan has changed since.</exception>
        public Solution GetSolution()
        {
            var sequence = new int[SlotCount];
            Check(Native.prv_plan_get_sequence(handle, sequence, sequence.Length, out double cost));
            return Describe(sequence, cost);
        }

        /// <summary>Gives the sequence that came nearest, after <see cref="Solve"/> has thrown because its search did not keep the hard line rules.</summary>
        /// <exception cref="PrvException">There is none, or the plan has changed since.</exception>
        public Miss GetNearestMiss()
        {
            var sequence = new int[SlotCount];
            Check(Native.prv_plan_get_nearest_miss(handle, sequence, sequence.Length, out double cost));
            return new Miss { Sequence = sequence, Cost = cost };
        }

        /// <summary>Gives the last solve's weighted breach of the line rules at a priority from 1 to 9, and its bound.</summary>
        public PriorityBound GetPriorityBound(int priority)
        {
            var breach = new double[1];
            Check(Native.prv_plan_get_priority_bound(handle, priority, breach, out double bound));
            return new PriorityBound { Breach = breach[0], LowerBound = bound };
        }

        /// <summary>Shows what changeovers buy: solves within 2 or more allowances of them, from the fewest to fully mixed.</summary>
        /// <remarks>
        /// Without families, each product is one. A point that is no cheaper than an earlier one is left out.
        /// Each takes as long as a solve. A stop throws, even at the time limit.
        /// </remarks>
        public TradeoffPoint[] GetTradeoff(
            int mostPoints,
            IEnumerable<int> families = null,
            CancellationToken cancellationToken = default(CancellationToken),
            IProgress<double> progress = null)
        {
            // Past the limit, prv refuses the call before it looks at the room.
            const int Room = Limits.MaxTradeoffPoints;
            int[] each = Arguments.CopyOrNull(families, nameof(families), ProductCount, "product");
            int[] changeovers = new int[Room], proven = new int[Room], count = new int[1];
            double[] costs = new double[Room], largest = new double[Room];
            Run(cancellationToken, progress, () =>
                Native.prv_plan_get_tradeoff(handle, each, changeovers, costs, largest, proven, mostPoints, count));
            return Enumerable.Range(0, count[0]).Select(at => new TradeoffPoint
            {
                Changeovers = changeovers[at],
                Cost = costs[at],
                LargestDeviation = largest[at],
                IsOptimal = proven[at] != 0,
            }).ToArray();
        }

        /// <summary>Gives a price for each slot that proves the last solve's sequence optimal to <see cref="Verify"/>.</summary>
        /// <remarks>Only a finished <see cref="Method.Auto"/> solve for the least sum of product penalties has them.</remarks>
        public double[] GetPrices()
        {
            var prices = new double[SlotCount];
            Check(Native.prv_plan_get_prices(handle, prices, prices.Length));
            return prices;
        }

        /// <summary>Checks a sequence against slot prices, without the solver. It stops as <see cref="Solve"/> does.</summary>
        public Verdict Verify(
            IEnumerable<int> sequence,
            IEnumerable<double> prices,
            CancellationToken cancellationToken = default(CancellationToken),
            IProgress<double> progress = null)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            double[] slotPrices = Arguments.Copy(prices, nameof(prices), slots.Length, "slot");
            double gap = 0;
            int isOptimal = 0;
            Run(cancellationToken, progress, () =>
                Native.prv_plan_verify(handle, slots, slotPrices, slots.Length, out gap, out isOptimal));
            return new Verdict(gap, isOptimal != 0);
        }

        private void Run(CancellationToken token, IProgress<double> progress, Func<int> call)
        {
            token.ThrowIfCancellationRequested();
            // With nothing to watch, no managed code runs inside the call.
            bool watched = token.CanBeCanceled || progress != null;
            Check(Native.prv_plan_set_progress(handle, watched ? Watch.Callback : null));
            int status = Watch.Run(token, progress, call);
            if (status == (int)Status.Cancelled)
            {
                if (Volatile.Read(ref disposed) != 0) throw new ObjectDisposedException(nameof(Plan));
                token.ThrowIfCancellationRequested();
                throw new OperationCanceledException();
            }
            Check(status);
        }

        private Solution Describe(int[] sequence, double cost)
        {
            Check(Native.prv_plan_get_bound(handle, out double bound, out int isOptimal));
            Check(Native.prv_plan_get_cycle(handle, out int length, out int repeats));
            string warning = Library.Text((buffer, capacity) =>
            {
                Check(Native.prv_plan_get_warning(handle, buffer, capacity, out int size));
                return size;
            });
            return new Solution
            {
                Sequence = sequence,
                Cost = cost,
                LowerBound = bound,
                IsOptimal = isOptimal != 0,
                Warning = warning.Length > 0 ? warning : null,
                Status = lastStatus,
                CycleLength = length,
                Repeats = repeats,
            };
        }
    }
}
