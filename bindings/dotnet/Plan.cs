using System;
using System.Collections.Generic;
using System.Threading;

namespace Prv
{
    /// <summary>Demands with their penalties and rules, to solve or to score against.</summary>
    /// <remarks>
    /// Products and slots count from 0. A member that fails throws <see cref="PrvException"/> and
    /// changes nothing. Use a plan from one thread at a time; <see cref="Cancel"/> and
    /// <see cref="Dispose"/> may come from any.
    /// </remarks>
    public sealed partial class Plan : IDisposable
    {
        // A checked number rather than a pointer, so using it after Dispose is an error, never a crash.
        private readonly int handle;
        private int disposed;

        /// <summary>Creates a plan for the least sum of squared deviations.</summary>
        /// <param name="demands">The units to make of each product.</param>
        public Plan(IEnumerable<int> demands)
        {
            int[] units = Arguments.Copy(demands, nameof(demands));
            Library.Load();
            Library.Check(Native.prv_plan_new(units.Length, units, out int created));
            handle = created;
            ProductCount = units.Length;
        }

        /// <summary>Takes over a plan that the library has read or copied.</summary>
        internal Plan(int created)
        {
            handle = created;
            Check(Native.prv_plan_get_size(handle, out int products, out int slots));
            ProductCount = products;
        }

        /// <summary>Frees a plan that was never disposed of.</summary>
        ~Plan()
        {
            Dispose();
        }

        /// <summary>Frees the plan, and stops its solve if one is running. A second call does nothing.</summary>
        public void Dispose()
        {
            if (Interlocked.Exchange(ref disposed, 1) == 0 && handle != 0) Native.prv_plan_free(handle);
            GC.SuppressFinalize(this);
        }

        /// <summary>The number of products.</summary>
        public int ProductCount { get; }

        /// <summary>The length of a sequence: the total demand, in packs where they are set.</summary>
        /// <remarks>Orders and stock change it, and in a plan with orders so can <see cref="Freeze"/>.</remarks>
        public int SlotCount
        {
            get
            {
                Check(Native.prv_plan_get_size(handle, out int products, out int slots));
                return slots;
            }
        }

        /// <summary>Sets one of the command's options, as in SetOption("takt", "58"). The table "options" lists them.</summary>
        /// <param name="name">Its name. Without <paramref name="value"/> it may hold both, as in "--takt 58".</param>
        /// <param name="value">As it is typed for the command: slots count from 1, and products go by their names.</param>
        public void SetOption(string name, string value = null) =>
            Check(Native.prv_plan_set_option(
                handle, Arguments.Text(name, nameof(name)), value == null ? null : Arguments.Text(value, nameof(value))));

        /// <summary>Makes a plan to try a change on. It has this one's options and time limit, but no result.</summary>
        public Plan Copy()
        {
            Check(Native.prv_plan_copy(handle, out int copy));
            return new Plan(copy);
        }

        /// <summary>Names a product in tables, and in messages, which show 60 characters of it.</summary>
        public void SetName(int product, string name) =>
            Check(Native.prv_plan_set_name(handle, product, Arguments.Text(name, nameof(name))));

        /// <summary>Gives a product's whole name, which is empty if it has none.</summary>
        public string GetName(int product) => Library.LongText(buffer =>
        {
            Check(Native.prv_plan_get_name(handle, product, buffer, buffer.Length, out int size));
            return size;
        });

        /// <summary>Gives each product's demand, in units.</summary>
        public int[] GetDemands()
        {
            var demands = new int[ProductCount];
            Check(Native.prv_plan_get_demands(handle, demands, demands.Length));
            return demands;
        }

        /// <summary>Makes messages count from 0, the default, or from 1. Arguments always count from 0.</summary>
        public void SetMessageNumbering(int firstNumber) =>
            Check(Native.prv_plan_set_message_numbering(handle, firstNumber));

        /// <summary>Changes a product's demand for the whole period, units already built included.</summary>
        public void SetDemand(int product, int demand) => Check(Native.prv_plan_set_demand(handle, product, demand));

        /// <summary>Makes each slot of a product one pack; the last may be part-filled.</summary>
        /// <remarks>Slots, deviations, limits and costs then count packs, so set this before any rule.</remarks>
        public void SetPackSize(int product, int packSize) =>
            Check(Native.prv_plan_set_pack_size(handle, product, packSize));

        /// <summary>Replaces every penalty and the goal.</summary>
        /// <param name="objective">What to minimise.</param>
        /// <param name="weights">A weight for each product, or null for all 1.</param>
        public void SetObjective(Objective objective, IEnumerable<double> weights = null) =>
            Check(Native.prv_plan_set_objective(
                handle, (int)objective, Arguments.CopyOrNull(weights, nameof(weights), ProductCount, "product")));

        /// <summary>Makes a product's penalty |deviation|^exponent, times one weight when ahead and another when behind.</summary>
        public void SetPenalty(int product, double aheadWeight, double behindWeight, double exponent = 2) =>
            Check(Native.prv_plan_set_penalty(handle, product, aheadWeight, behindWeight, exponent));

        /// <summary>Makes a product's penalty the piecewise-linear curve through the points, in rising order of deviation.</summary>
        /// <remarks>It must be convex, never negative and 0 at deviation 0. Its end pieces go on for ever.</remarks>
        public void SetPenaltyCurve(int product, IEnumerable<double> deviations, IEnumerable<double> costs)
        {
            double[] points = Arguments.Copy(deviations, nameof(deviations));
            Check(Native.prv_plan_set_penalty_curve(
                handle, product, points.Length, points, Arguments.Copy(costs, nameof(costs), points.Length, "deviation")));
        }

        /// <summary>Chooses how the penalties combine into a cost.</summary>
        public void SetGoal(Goal goal) => Check(Native.prv_plan_set_goal(handle, (int)goal));

        /// <summary>Chooses how the plan is solved. Every method keeps the rules.</summary>
        public void SetMethod(Method method) => Check(Native.prv_plan_set_method(handle, (int)method));

        /// <summary>Holds a slot for a product.</summary>
        public void FixSlot(int slot, int product) => Check(Native.prv_plan_fix_slot(handle, slot, product));

        /// <summary>Records the products built so far, in order, so that only the rest is levelled.</summary>
        /// <remarks>It replaces any earlier record. Windows and limits bind only later slots.</remarks>
        public void Freeze(IEnumerable<int> built)
        {
            int[] products = Arguments.Copy(built, nameof(built));
            Check(Native.prv_plan_freeze(handle, products, products.Length));
        }

        /// <summary>Keeps a product's units within two slots, inclusive; by default, to the end.</summary>
        public void SetWindow(int product, int firstSlot, int lastSlot = Native.PRV_LAST_SLOT) =>
            Check(Native.prv_plan_set_window(handle, product, firstSlot, lastSlot));

        /// <summary>Keeps a product's |deviation| at or below a limit after every slot. Infinity lifts it.</summary>
        public void SetDeviationLimit(int product, double limit) =>
            Check(Native.prv_plan_set_deviation_limit(handle, product, limit));

        /// <summary>Makes so many more units of a product due in the slots up to and including one.</summary>
        /// <remarks>Calls add up. With packs, what is due by a slot is rounded up to whole packs.</remarks>
        public void AddDue(int product, int quantity, int lastSlot) =>
            Check(Native.prv_plan_add_due(handle, product, quantity, lastSlot));

        /// <summary>Keeps so many more of a product's units from the slots before one, as when their material arrives then.</summary>
        /// <remarks>Calls add up. With packs, a pack waits if any unit in it does.</remarks>
        public void AddRelease(int product, int quantity, int firstSlot) =>
            Check(Native.prv_plan_add_release(handle, product, quantity, firstSlot));

        /// <summary>Drops the fixed slots, the record of what was built, the windows, the deviation limits, the due quantities and the releases.</summary>
        /// <remarks>It does <see cref="ClearLineRules"/> too. Orders stay.</remarks>
        public void ClearRules() => Check(Native.prv_plan_clear_rules(handle));

        /// <summary>Makes a call that takes this plan, for a caller who checks the status.</summary>
        internal int Lend(Func<int, int> call)
        {
            int status = call(handle);
            if (status == (int)Status.InvalidPlan) Check(status);
            GC.KeepAlive(this);
            return status;
        }

        private void Check(int status)
        {
            // Without this, the finalizer could free the plan during the call that gave the status.
            GC.KeepAlive(this);
            if (status == (int)Status.InvalidPlan) throw new ObjectDisposedException(nameof(Plan));
            Library.Check(status);
        }
    }
}
