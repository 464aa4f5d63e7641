using Gait.Data.Storage.Engines;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage;

/// <summary>Adds imported firings. A firing's identity is its time, its sensor and its state.</summary>
internal static class FiringMerge
{
    private const int FiringsPerBatch = 100;

    public static MergeCount Add(Session session, string home, IReadOnlyList<Firing> firings, int toleranceMs)
    {
        List<Firing> offered = [.. firings.Distinct().OrderBy(firing => firing.UtcMs)];
        bool[] known = new bool[offered.Count];
        int first = 0;
        foreach (TimeRange range in TimeRuns.Around(offered.Select(firing => firing.UtcMs), toleranceMs))
        {
            foreach (Firing stored in BatchTable.ReadFirings(session, home, range))
            {
                while (first < offered.Count && offered[first].UtcMs < stored.UtcMs - toleranceMs)
                {
                    first++;
                }

                for (int index = first; index < offered.Count && offered[index].UtcMs <= stored.UtcMs + toleranceMs; index++)
                {
                    known[index] |= offered[index].Sensor == stored.Sensor && offered[index].Active == stored.Active;
                }
            }
        }

        List<Firing> fresh = [.. offered.Where((_, index) => !known[index])];
        BatchTable.Insert(session, [.. Batches(home, fresh)]);
        return new MergeCount(fresh.Count, firings.Count - fresh.Count);
    }

    private static IEnumerable<BatchRow> Batches(string home, List<Firing> sorted)
    {
        for (int start = 0, end = 0; start < sorted.Count; start = end)
        {
            long startMs = sorted[start].UtcMs;
            while (end < sorted.Count && end - start < FiringsPerBatch && sorted[end].UtcMs - startMs <= BatchTable.MaxSpanMs)
            {
                end++;
            }

            yield return new BatchRow(home, null, null, startMs, 0, EventsJson.Format(sorted[start..end], startMs));
        }
    }
}
