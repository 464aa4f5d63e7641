using Gait.Analysis.Days;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Analysis.Common;

/// <summary>When a home was heard. From the data alone an outage and an absence look alike, so both are gaps.</summary>
/// <param name="Span">From the first walk or firing to just after the last; null for a home with neither.</param>
/// <param name="Gaps">The silences within the span.</param>
internal sealed record Coverage(TimeRange? Span, TimeRanges Gaps)
{
    /// <summary>Longer than a night in bed.</summary>
    public const long SilenceMs = 12 * LocalCalendar.HourMs;

    /// <summary>Where only walks are known, an ordinary day can have few of them.</summary>
    public const long SilenceBetweenWalksMs = 48 * LocalCalendar.HourMs;

    public static Coverage Of(IEnumerable<Walk> walks, IEnumerable<DaySummary> days)
    {
        List<TimeRange> gaps = [];
        long? firstUtcMs = null;
        (long UtcMs, bool IsWalk) last = default;
        foreach ((long UtcMs, bool IsWalk) next in Merge(walks, days))
        {
            long limitMs = last.IsWalk && next.IsWalk ? SilenceBetweenWalksMs : SilenceMs;
            if (firstUtcMs is not null && next.UtcMs - last.UtcMs >= limitMs)
            {
                gaps.Add(new TimeRange(last.UtcMs + 1, next.UtcMs));
            }

            firstUtcMs ??= next.UtcMs;
            last = next;
        }

        return new Coverage(firstUtcMs is { } first ? new TimeRange(first, last.UtcMs + 1) : null, new TimeRanges(gaps));
    }

    private static IEnumerable<(long UtcMs, bool IsWalk)> Merge(IEnumerable<Walk> dated, IEnumerable<DaySummary> days)
    {
        using IEnumerator<long> walks = dated.Where(walk => walk.UtcMs is not null).Select(walk => walk.UtcMs!.Value).GetEnumerator();
        bool moreWalks = walks.MoveNext();
        foreach (long firingUtcMs in days.SelectMany(day => day.HeardUtcMs))
        {
            for (; moreWalks && walks.Current <= firingUtcMs; moreWalks = walks.MoveNext())
            {
                yield return (walks.Current, true);
            }

            yield return (firingUtcMs, false);
        }

        for (; moreWalks; moreWalks = walks.MoveNext())
        {
            yield return (walks.Current, true);
        }
    }
}
