using Gait.Model.Homes;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Data.Storage;

/// <summary>The ranges of time that readers ask for.</summary>
internal static class Period
{
    /// <summary>The only range that also holds walks without a time. Its ends leave room for arithmetic.</summary>
    public static TimeRange All { get; } = new(long.MinValue / 2, long.MaxValue / 2);

    /// <summary>The home's local dates, both included. A missing end is open.</summary>
    public static TimeRange OfDates(Home home, LocalDate? first, LocalDate? last)
    {
        var calendar = new LocalCalendar(home.Zone);
        return new TimeRange(
            first is { } from ? calendar.StartUtcMs(from) : All.FromUtcMs,
            last is { Year: < 9999 } to ? calendar.RangeOf(to).UntilUtcMs : All.UntilUtcMs);
    }

    /// <summary>What two ranges share. Its duration is not positive if that is nothing.</summary>
    public static TimeRange Overlap(this TimeRange range, TimeRange other) =>
        new(Math.Max(range.FromUtcMs, other.FromUtcMs), Math.Min(range.UntilUtcMs, other.UntilUtcMs));

    public static bool Contains(this TimeRange range, long utcMs) => utcMs >= range.FromUtcMs && utcMs < range.UntilUtcMs;
}
