using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;

namespace Gait.Data.Storage;

/// <summary>Drops old firings, which are nine tenths of a database. Walks are never dropped.</summary>
internal static class FiringRetention
{
    /// <summary>Few enough that a collector on the same SQLite file does not wait long.</summary>
    public const int BatchesPerStep = 2_000;

    /// <summary>Drops some of a home's batches whose firings all lie before a time. Returns how many; 0 when none is left.</summary>
    /// <remarks>After the last of them go the rows that imports have kept.</remarks>
    public static int DropSome(Session session, string home, long beforeUtcMs)
    {
        int dropped = DropBatches(session, home, beforeUtcMs);
        if (dropped == 0)
        {
            InputRetention.Drop(session, home, beforeUtcMs);
        }

        return dropped;
    }

    // The search for missing batches counts those that are not settled or were given up, so these stay.
    private static int DropBatches(Session session, string home, long beforeUtcMs) => session.Execute(
        $"""
        DELETE FROM batches WHERE {RowId(session)} IN (
            SELECT {RowId(session)} FROM batches b
            WHERE b.home = $1 AND b.time_ms < $2
              AND NOT EXISTS (
                  SELECT 1 FROM streams s WHERE s.home = b.home AND s.stream = $3 AND s.epoch = b.epoch AND b.seq > s.settled_to)
              AND NOT EXISTS (
                  SELECT 1 FROM lost l
                  WHERE l.home = b.home AND l.stream = $3 AND l.epoch = b.epoch AND b.seq BETWEEN l.from_seq AND l.to_seq)
            ORDER BY b.time_ms LIMIT {BatchesPerStep})
        """,
        home,
        beforeUtcMs - BatchTable.MaxSpanMs,
        StreamKey.Events);

    private static string RowId(Session session) => session.Engine == "sqlite" ? "rowid" : "ctid";
}
