using System;
using System.Collections.Generic;
using System.Linq;

namespace Prv
{
    public sealed partial class Plan
    {
        /// <summary>Sets the working days, in place of any earlier ones.</summary>
        /// <param name="firstDate">
        /// When work starts; it may have a time. With null, that is the first of the month of the plan's earliest date.
        /// A plan with no dates numbers its days, and has no weekends.
        /// </param>
        /// <param name="lastDate">The last day of the period, if it has a set end.</param>
        /// <param name="workingDays">The length of the period, in place of a last date; or 0.</param>
        /// <param name="weekdays">The days of the week that are worked, or null for Monday to Friday.</param>
        /// <param name="holidays">Days that are not worked, or null for none.</param>
        public void SetDays(
            DateTime? firstDate = null,
            DateTime? lastDate = null,
            int workingDays = 0,
            IEnumerable<DayOfWeek> weekdays = null,
            IEnumerable<DateTime> holidays = null)
        {
            double[] days = (holidays ?? new DateTime[0]).Select(day => Dates.Serial(day)).ToArray();
            Check(Native.prv_plan_set_days(
                handle, Dates.Serial(firstDate), Dates.Serial(lastDate), workingDays, Bits(weekdays), days.Length, days));
        }

        /// <summary>Sets each working day's shifts and breaks, as times of day, in place of any earlier ones.</summary>
        /// <param name="shiftStarts">When each shift starts. With none, the line runs round the clock.</param>
        /// <param name="shiftEnds">When each ends. One that runs over midnight belongs to the day on which it starts.</param>
        /// <param name="breakStarts">When work pauses, or null for never.</param>
        /// <param name="breakEnds">When each break ends.</param>
        public void SetShifts(
            IEnumerable<TimeSpan> shiftStarts,
            IEnumerable<TimeSpan> shiftEnds,
            IEnumerable<TimeSpan> breakStarts = null,
            IEnumerable<TimeSpan> breakEnds = null)
        {
            double[] starts = Seconds(shiftStarts).ToArray(), pauses = Seconds(breakStarts).ToArray();
            double[] ends = Arguments.Copy(Seconds(shiftEnds), nameof(shiftEnds), starts.Length, "shift");
            double[] resumes = Arguments.Copy(Seconds(breakEnds), nameof(breakEnds), pauses.Length, "break");
            Check(Native.prv_plan_set_shifts(handle, starts.Length, starts, ends, pauses.Length, pauses, resumes));
        }

        /// <summary>Sets the time for one unit. With null or zero, the default, it is worked out so that the demand just fills the period.</summary>
        public void SetTakt(TimeSpan? takt) => Check(Native.prv_plan_set_takt(handle, takt?.TotalSeconds ?? 0));

        /// <summary>Gives the takt, as set or as worked out. It is null if it was not set and no product goes by it.</summary>
        public TimeSpan? GetTakt()
        {
            Check(Native.prv_plan_get_takt(handle, out double seconds));
            return seconds == 0 ? (TimeSpan?)null : Dates.Span(seconds);
        }

        /// <summary>Makes each unit of a product take this long. With null or zero it goes by the takt again.</summary>
        public void SetCycleTime(int product, TimeSpan? cycleTime) =>
            Check(Native.prv_plan_set_cycle_time(handle, product, cycleTime?.TotalSeconds ?? 0));

        /// <summary>Starts the first slot that has not been built at this time. With null, built slots are timed like any other.</summary>
        /// <remarks>The slots of <see cref="Freeze"/> then have no times, and a takt that is worked out fits the rest into the time that is left.</remarks>
        public void ResumeAt(DateTime? date) => Check(Native.prv_plan_resume_at(handle, Dates.Serial(date)));

        private static int Bits(IEnumerable<DayOfWeek> weekdays)
        {
            if (weekdays == null) return 0;
            int bits = 0;
            foreach (DayOfWeek day in weekdays)
            {
                if (day < DayOfWeek.Sunday || day > DayOfWeek.Saturday) throw new ArgumentOutOfRangeException(nameof(weekdays));
                // .NET's week starts on Sunday, and prv's on Monday.
                bits |= 1 << (((int)day + 6) % 7);
            }
            // prv would take 0 for Monday to Friday.
            return bits != 0 ? bits : throw new ArgumentException("No day of the week is worked.", nameof(weekdays));
        }
    }
}
