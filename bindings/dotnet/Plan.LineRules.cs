using System;
using System.Collections.Generic;
using System.Linq;

namespace Prv
{
    public sealed partial class Plan
    {
        /// <summary>The number of line rules. They count from 0, in the order in which they were added.</summary>
        public int LineRuleCount
        {
            get
            {
                var count = new int[1];
                Check(Native.prv_plan_get_line_rule_count(handle, count));
                return count[0];
            }
        }

        /// <summary>Adds a line rule: least to most slots of the members in any span of slots running.</summary>
        /// <remarks>
        /// Its breach is the members too many or too few, over every span. The priority is 1 to 9, or a
        /// constant of <see cref="Priority"/>. The weight has no effect on a hard rule.
        /// </remarks>
        public void AddRatio(IEnumerable<int> members, int least, int most, int span, int priority = Priority.Hard, double weight = 1)
        {
            int[] products = Arguments.Copy(members, nameof(members));
            Check(Native.prv_plan_add_ratio(handle, products, products.Length, least, most, span, priority, weight));
        }

        /// <summary>Adds a line rule: every unbroken run of the members is shortest to longest slots long.</summary>
        /// <remarks>Its breach is the slots too many or too few, over every run.</remarks>
        public void AddRun(
            IEnumerable<int> members, int shortest, int longest = Limits.MaxSlots, int priority = Priority.Hard, double weight = 1)
        {
            int[] products = Arguments.Copy(members, nameof(members));
            Check(Native.prv_plan_add_run(handle, products, products.Length, shortest, longest, priority, weight));
        }

        /// <summary>Adds a line rule whose breach is the cost of all changeovers, above an allowance.</summary>
        /// <param name="families">Each product's family, counting from 0.</param>
        /// <param name="allowance">What changeovers may cost. A hard 0 forbids every step that has a cost.</param>
        /// <param name="priority">1 to 9, or a constant of <see cref="Priority"/>.</param>
        /// <param name="weight">What the breach is multiplied by.</param>
        /// <param name="costs">A row for each family left and a column for each family entered, or null for 1 a change.</param>
        public void AddChangeovers(
            IEnumerable<int> families, double allowance, int priority = Priority.Hard, double weight = 1, double[,] costs = null) =>
            WithChangeovers(families, costs, (each, count, cells) =>
                Native.prv_plan_add_changeovers(handle, each, count, cells, allowance, priority, weight));

        /// <summary>Makes the line stand for this time, times the cost of each step as in <see cref="AddChangeovers"/>.</summary>
        /// <remarks>Calls add up. It is no line rule: it moves the slots' times. The takt must then be given.</remarks>
        public void AddChangeoverTimes(IEnumerable<int> families, TimeSpan time, double[,] costs = null) =>
            WithChangeovers(families, costs, (each, count, cells) =>
                Native.prv_plan_add_changeover_times(handle, each, count, cells, time.TotalSeconds));

        /// <summary>Records what the line made just before slot 0, in order, for line rules and changeover times.</summary>
        public void SetPrevious(IEnumerable<int> products)
        {
            int[] previous = Arguments.Copy(products, nameof(products));
            Check(Native.prv_plan_set_previous(handle, previous, previous.Length));
        }

        /// <summary>Names a line rule in messages and tables.</summary>
        public void SetLineRuleName(int rule, string name) =>
            Check(Native.prv_plan_set_line_rule_name(handle, rule, Arguments.Text(name, nameof(name))));

        /// <summary>Drops the line rules, the changeover times and the previous products.</summary>
        public void ClearLineRules() => Check(Native.prv_plan_clear_line_rules(handle));

        /// <summary>Gives each line rule's breach, unweighted, for any sequence that holds exactly the demands.</summary>
        public double[] ScoreLineRules(IEnumerable<int> sequence)
        {
            int[] slots = Arguments.Copy(sequence, nameof(sequence));
            var breaches = new double[LineRuleCount];
            Check(Native.prv_plan_score_line_rules(handle, slots, slots.Length, breaches, breaches.Length));
            return breaches;
        }

        /// <summary>Gives one rule's breach, shared out over the slots where the rule gives way.</summary>
        public double[] GetBreaches(IEnumerable<int> sequence, int rule) => Trace(Native.prv_plan_get_breaches, sequence, rule);

        private void WithChangeovers(IEnumerable<int> families, double[,] costs, Func<int[], int, double[], int> call)
        {
            int[] each = Arguments.Copy(families, nameof(families), ProductCount, "product");
            int count = costs?.GetLength(0) ?? Math.Min(Math.Max(each.Max(), 0), Limits.MaxProducts - 1) + 1;
            if (costs != null && costs.GetLength(1) != count) throw new ArgumentException("costs must be square.", nameof(costs));
            Check(call(each, count, costs?.Cast<double>().ToArray()));
        }
    }
}
