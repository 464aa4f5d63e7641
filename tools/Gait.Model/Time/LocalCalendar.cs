using NodaTime;

namespace Gait.Model.Time;

/// <summary>Turns UTC milliseconds into the home's local days, which have 23 or 25 hours when the clocks change.</summary>
internal sealed class LocalCalendar(DateTimeZone zone)
{
    public const long HourMs = 3_600_000;
    public const long DayMs = 24 * HourMs;

    public LocalDateTime TimeOf(long utcMs) => Instant.FromUnixTimeMilliseconds(utcMs).InZone(zone).LocalDateTime;

    public LocalDate DateOf(long utcMs) => TimeOf(utcMs).Date;

    public long UtcMsOf(LocalDateTime time) => time.InZoneLeniently(zone).ToInstant().ToUnixTimeMilliseconds();

    public long StartUtcMs(LocalDate date) => UtcMsOf(date.AtMidnight());

    public TimeRange RangeOf(LocalDate date) => new(StartUtcMs(date), StartUtcMs(date.PlusDays(1)));

    public TimeRange RangeOf(DateInterval dates) => new(StartUtcMs(dates.Start), StartUtcMs(dates.End.PlusDays(1)));

    /// <summary>Splits items that are in time order into their days. A day without items is not returned.</summary>
    public IEnumerable<(LocalDate Date, List<T> Items)> ByDay<T>(IEnumerable<T> items, Func<T, long> utcMs) =>
        Split(items, utcMs, date => date, days: 1);

    /// <summary>The same for weeks, which begin on Monday.</summary>
    public IEnumerable<(LocalDate Monday, List<T> Items)> ByWeek<T>(IEnumerable<T> items, Func<T, long> utcMs) =>
        Split(items, utcMs, DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday), days: 7);

    private IEnumerable<(LocalDate, List<T>)> Split<T>(
        IEnumerable<T> items, Func<T, long> utcMs, Func<LocalDate, LocalDate> firstDateOf, int days)
    {
        List<T> period = [];
        LocalDate first = default;
        long untilUtcMs = long.MinValue;
        foreach (T item in items)
        {
            if (utcMs(item) >= untilUtcMs)
            {
                if (period.Count > 0)
                {
                    yield return (first, period);
                    period = [];
                }

                first = firstDateOf(DateOf(utcMs(item)));
                untilUtcMs = StartUtcMs(first.PlusDays(days));
            }

            period.Add(item);
        }

        if (period.Count > 0)
        {
            yield return (first, period);
        }
    }
}
