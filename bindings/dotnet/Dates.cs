using System;

namespace Prv
{
    /// <summary>Dates for orders and the calendar.</summary>
    /// <remarks>A date is the time on the plant's own clock: its <see cref="DateTime.Kind"/> is not looked at.</remarks>
    public static class Dates
    {
        private const double DaySeconds = 86400;
        private static readonly DateTime DayZero = new DateTime(1899, 12, 30);

        /// <summary>Reads a date as the command does, alike in every culture: "2027-03-01", "25.3.2027 14:00" or "March 1, 2027".</summary>
        /// <exception cref="PrvException">It is no date, or could be two, as "03/04/2027" could.</exception>
        public static DateTime Parse(string text)
        {
            byte[] bytes = Arguments.Text(text, nameof(text));
            Library.Load();
            Library.Check(Native.prv_parse_date(bytes, out double serial));
            return FromSerial(serial);
        }

        /// <summary>Stands for day 1, 2, 3 and so on, in a plan that numbers its days. A time of day may be added to it.</summary>
        public static DateTime Day(int number) =>
            number >= 1 && number <= Limits.MaxDays ? DayZero.AddDays(number) : throw new ArgumentOutOfRangeException(nameof(number));

        // ToOADate would turn a DateTime that was never set into 0, which means no date.
        internal static double Serial(DateTime? date) => date.HasValue ? (date.Value - DayZero).TotalDays : Native.PRV_NO_DATE;

        // prv's dates are whole seconds, which a fraction of a day does not hold exactly.
        internal static DateTime FromSerial(double serial) => DayZero + Span(Math.Round(serial * DaySeconds));

        // On .NET Framework, FromSeconds rounds to whole milliseconds.
        internal static TimeSpan Span(double seconds) => TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
    }
}
