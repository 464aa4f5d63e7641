using System.Collections;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Analysis.Common;

/// <summary>The firings outside some periods. It is a view, because a copy of five years would take 120 MB.</summary>
internal sealed class KeptFirings : IReadOnlyList<Firing>
{
    private readonly IReadOnlyList<Firing> _all;

    // Each unbroken run of kept firings: where it starts in the whole list, and in this one.
    private readonly List<int> _sourceStarts = [];
    private readonly List<int> _keptStarts = [];

    public KeptFirings(IReadOnlyList<Firing> all, TimeRanges excluded)
    {
        _all = all;
        int start = 0;
        foreach (TimeRange range in excluded.Append(new TimeRange(long.MaxValue, long.MaxValue)))
        {
            int end = FirstAtOrAfter(range.FromUtcMs);
            if (end > start)
            {
                _sourceStarts.Add(start);
                _keptStarts.Add(Count);
                Count += end - start;
            }

            start = FirstAtOrAfter(range.UntilUtcMs);
        }
    }

    public int Count { get; }

    public Firing this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            int found = _keptStarts.BinarySearch(index);
            int run = found >= 0 ? found : ~found - 1;
            return _all[_sourceStarts[run] + index - _keptStarts[run]];
        }
    }

    public IEnumerator<Firing> GetEnumerator()
    {
        for (int run = 0; run < _keptStarts.Count; run++)
        {
            int length = (run + 1 < _keptStarts.Count ? _keptStarts[run + 1] : Count) - _keptStarts[run];
            for (int i = 0; i < length; i++)
            {
                yield return _all[_sourceStarts[run] + i];
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int FirstAtOrAfter(long utcMs)
    {
        int low = 0;
        int high = _all.Count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (_all[middle].UtcMs >= utcMs)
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
