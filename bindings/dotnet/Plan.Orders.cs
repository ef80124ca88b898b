using System;
using System.Collections.Generic;

namespace Prv
{
    public sealed partial class Plan
    {
        /// <summary>Adds an order. A product's demand is raised to its orders less its stock, so a plan may start with demands of 0.</summary>
        /// <param name="number">What tables and messages call it. It may be empty.</param>
        /// <param name="product">What is ordered.</param>
        /// <param name="quantity">In units.</param>
        /// <param name="due">When its last unit must be finished. A date with no time lasts to the end of its day.</param>
        /// <param name="earliest">When its first unit may be started.</param>
        public void AddOrder(string number, int product, int quantity, DateTime? due = null, DateTime? earliest = null) =>
            Check(Native.prv_plan_add_order(
                handle, Arguments.Text(number, nameof(number)), product, quantity, Dates.Serial(due), Dates.Serial(earliest)));

        /// <summary>Sets a product's finished units at the start of the period. They cover its earliest orders.</summary>
        public void SetStock(int product, int units) => Check(Native.prv_plan_set_stock(handle, product, units));

        /// <summary>Drops all orders, and the demand that they added. Stock stays.</summary>
        public void ClearOrders() => Check(Native.prv_plan_clear_orders(handle));

        /// <summary>Makes a solve give the least lateness when the due dates cannot all be met, or the plan does not fit its calendar.</summary>
        /// <remarks>By default it throws <see cref="Status.Infeasible"/>, and names the orders.</remarks>
        public void AllowLate(bool allow = true) => Check(Native.prv_plan_allow_late(handle, allow ? 1 : 0));

        /// <summary>Measures how late any sequence is that holds exactly the demands.</summary>
        public Lateness GetLateness(IEnumerable<int> sequence)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            Check(Native.prv_plan_get_lateness(handle, slots, slots.Length, out int lateCount, out double worst));
            return new Lateness(lateCount, worst);
        }
    }
}
