using Gait.Data.Storage.Engines;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage;

/// <summary>Firings are stored a batch to a row: a row and two index entries for each would be most of a fleet's disk.</summary>
internal static class BatchTable
{
    /// <summary>No firing is further from its batch's time.</summary>
    public const long MaxSpanMs = 3_600_000;

    /// <summary>Passes over a batch whose identity is taken, and returns how many were stored.</summary>
    public static int Insert(Session session, IReadOnlyList<BatchRow> batches) => session.ExecuteRows(
        "INSERT INTO batches (home, epoch, seq, time_ms, flags, events) {rows} ON CONFLICT DO NOTHING",
        new Rows<BatchRow>(batches)
            .Text(row => row.Home)
            .Text(row => row.Epoch)
            .Number(row => row.Seq)
            .Number(row => row.UtcMs)
            .Number(row => row.Flags)
            .Text(row => row.Events));

    /// <summary>The stored batches that have the identities of these, each with the index of the one that named it.</summary>
    public static List<(int Index, BatchRow Value)> ByIdentity(Session session, IEnumerable<BatchRow> batches) =>
        session.ReadEach<BatchRow>(
        "SELECT home, epoch, seq, time_ms AS utc_ms, flags, events FROM batches WHERE home = $1 AND epoch = $2 AND seq = $3",
        [.. batches.Select(batch => new object[] { batch.Home, batch.Epoch!, batch.Seq! })]);

    /// <summary>Batches with one of the flags in <paramref name="without"/> are passed over.</summary>
    public static IEnumerable<Firing> ReadFirings(Session session, string home, TimeRange range, WalkFlag without = WalkFlag.None) =>
        Unpack(
            session.Read<(long, string)>(
                "SELECT time_ms, events FROM batches WHERE home = $1 AND time_ms >= $2 AND time_ms < $3 AND flags & $4 = 0 ORDER BY time_ms",
                home,
                range.FromUtcMs - MaxSpanMs,
                range.UntilUtcMs,
                (int)without))
            .Where(firing => range.Contains(firing.UtcMs));

    /// <summary>The firings of batches that are in time order, each once.</summary>
    public static IEnumerable<Firing> Unpack(IEnumerable<(long StartMs, string Events)> batches)
    {
        long timeMs = long.MinValue;
        List<Firing> atThisTime = [];
        foreach (Firing firing in Interleave(batches))
        {
            if (firing.UtcMs != timeMs)
            {
                timeMs = firing.UtcMs;
                atThisTime.Clear();
            }

            // A gateway may deliver what a file has already brought.
            if (!atThisTime.Contains(firing))
            {
                atThisTime.Add(firing);
                yield return firing;
            }
        }
    }

    // Batches from different sources overlap, so a firing is let out only once no later batch can come before it.
    private static IEnumerable<Firing> Interleave(IEnumerable<(long StartMs, string Events)> batches)
    {
        var json = new EventsJson();
        List<Firing> waiting = [];
        foreach ((long startMs, string events) in batches.Append((long.MaxValue, "[]")))
        {
            int ready = 0;
            for (; ready < waiting.Count && waiting[ready].UtcMs <= startMs; ready++)
            {
                yield return waiting[ready];
            }

            waiting.RemoveRange(0, ready);
            json.Parse(events, startMs, waiting);
            if (!InOrder(waiting))
            {
                waiting = [.. waiting.OrderBy(firing => firing.UtcMs)];
            }
        }
    }

    private static bool InOrder(List<Firing> firings)
    {
        for (int index = 1; index < firings.Count; index++)
        {
            if (firings[index].UtcMs < firings[index - 1].UtcMs)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A row of firings. An imported one has no epoch and no seq. <see cref="EventsJson"/> writes the events.</summary>
internal sealed record BatchRow(string Home, string? Epoch, long? Seq, long? UtcMs, int Flags, string Events);
