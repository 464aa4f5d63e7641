using System.Collections;
using Gait.Model.Time;

namespace Gait.Analysis.Common;

/// <summary>A set of moments, held as ranges in time order that neither overlap nor touch.</summary>
internal sealed class TimeRanges : IReadOnlyList<TimeRange>
{
    private readonly List<TimeRange> _ranges = [];

    public TimeRanges(IEnumerable<TimeRange> ranges)
    {
        foreach (TimeRange range in ranges.Where(range => range.DurationMs > 0).OrderBy(range => range.FromUtcMs))
        {
            if (_ranges.Count > 0 && range.FromUtcMs <= _ranges[^1].UntilUtcMs)
            {
                _ranges[^1] = _ranges[^1] with { UntilUtcMs = Math.Max(_ranges[^1].UntilUtcMs, range.UntilUtcMs) };
            }
            else
            {
                _ranges.Add(range);
            }
        }
    }

    public static TimeRanges None { get; } = new([]);

    public int Count => _ranges.Count;

    public long TotalMs => _ranges.Sum(range => range.DurationMs);

    public TimeRange this[int index] => _ranges[index];

    public bool Contains(long utcMs) => Overlaps(new TimeRange(utcMs, utcMs + 1));

    public bool Overlaps(TimeRange range)
    {
        int index = FirstEndingAfter(range.FromUtcMs);
        return index < Count && _ranges[index].FromUtcMs < range.UntilUtcMs;
    }

    /// <summary>How much of <paramref name="range"/> lies in the set.</summary>
    public long OverlapMs(TimeRange range) => Within(range).Sum(part => part.DurationMs);

    /// <summary>The parts of the set that lie in <paramref name="range"/>.</summary>
    public IEnumerable<TimeRange> Within(TimeRange range) => _ranges.Skip(FirstEndingAfter(range.FromUtcMs))
        .TakeWhile(part => part.FromUtcMs < range.UntilUtcMs)
        .Select(part => new TimeRange(Math.Max(part.FromUtcMs, range.FromUtcMs), Math.Min(part.UntilUtcMs, range.UntilUtcMs)));

    public IEnumerator<TimeRange> GetEnumerator() => _ranges.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int FirstEndingAfter(long utcMs)
    {
        int low = 0;
        int high = Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_ranges[middle].UntilUtcMs > utcMs)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
