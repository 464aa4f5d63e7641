using System.Globalization;
using NodaTime;

namespace Gait.Server.Report.Charts;

/// <summary>Puts ticks on days, Mondays, months or years: the finest of them that fits.</summary>
internal static class DateTicks
{
    public static (double X, string Label)[] Between(double from, double until, int most)
    {
        LocalDate[] dates = [.. new DateInterval(Chart.DateAt(from), Chart.DateAt(until))];
        (Func<LocalDate, bool> IsTick, string Format)[] scales =
        [
            (_ => true, "d MMM"),
            (date => Chart.X(date) % 2 == 0, "d MMM"),
            (date => date.DayOfWeek == IsoDayOfWeek.Monday, "d MMM"),
            (date => date.Day is 1 or 15, "d MMM"),
            (date => date.Day == 1, "MMM uuuu"),
            (date => date.Day == 1 && date.Month % 2 == 1, "MMM uuuu"),
            (date => date.Day == 1 && date.Month % 3 == 1, "MMM uuuu"),
            (date => date.Day == 1 && date.Month % 6 == 1, "MMM uuuu"),
            (date => date.DayOfYear == 1, "uuuu"),
            (date => date.DayOfYear == 1 && date.Year % (1 + (dates.Length / 365 / most)) == 0, "uuuu"),
        ];
        (Func<LocalDate, bool> isTick, string format) =
            scales.FirstOrDefault(scale => dates.Count(scale.IsTick) <= most, scales[^1]);
        return [.. dates.Where(isTick).Select(date => (Chart.X(date), date.ToString(format, CultureInfo.InvariantCulture)))];
    }
}
