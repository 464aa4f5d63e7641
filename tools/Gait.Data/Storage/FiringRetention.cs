using Gait.Data.Storage.Days;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage;

/// <summary>Drops old firings, which are nine tenths of a database. Their runs stay, and walks are never dropped.</summary>
internal static class FiringRetention
{
    /// <summary>Few enough that a collector on the same SQLite file does not wait long.</summary>
    public const int BatchesPerStep = 2_000;

    /// <summary>
    /// The time before which firings may go. It counts back only the days on which some home has firings, so that a clock that is
    /// years ahead makes nothing old. Null while there are not so many such days.
    /// </summary>
    public static long? OldBeforeMs(Session session, IEnumerable<string> homes, int keepDays, long nowMs)
    {
        long today = nowMs / LocalCalendar.DayMs;
        SortedSet<long> days = [];
        foreach (string home in homes.TakeWhile(_ => days.Count < keepDays || days.Min < today - keepDays))
        {
            days.UnionWith(LatestDays(session, home, today, keepDays));
            while (days.Count > keepDays)
            {
                days.Remove(days.Min);
            }
        }

        return days.Count < keepDays ? null : days.Min * LocalCalendar.DayMs;
    }

    /// <summary>Drops some of a home's batches whose firings all lie before a time. Returns how many; 0 when none is left.</summary>
    /// <remarks>After the last of them go the rows that imports have kept.</remarks>
    public static int DropSome(Session session, string home, long beforeUtcMs)
    {
        int dropped = session.InTransaction(() =>
        {
            session.Lock(home);
            var batches = DropBatches(session, home, beforeUtcMs).OrderBy(batch => batch.TimeMs).ToList();
            var believed = batches.Where(batch => !((WalkFlag)batch.Flags).HasFlag(WalkFlag.DatedAhead));
            FiringRunTable.Add(session, home, BatchTable.Unpack(believed.Select(batch => (batch.TimeMs, batch.Events))));
            return batches.Count;
        });
        if (dropped == 0)
        {
            InputRetention.Drop(session, home, beforeUtcMs);
        }

        return dropped;
    }

    /// <summary>The last UTC days before today that have firings, in days since 1970. Each costs one step in the index.</summary>
    private static IEnumerable<long> LatestDays(Session session, string home, long today, int count) => session.Read<long>(
        $"""
        WITH RECURSIVE found (day, n) AS (
            SELECT CAST($2 AS BIGINT), 0
            UNION ALL
            SELECT (SELECT time_ms FROM batches WHERE home = $1 AND time_ms < day * $4 AND flags & {(int)WalkFlag.DatedAhead} = 0
                    ORDER BY time_ms DESC LIMIT 1) / $4, n + 1
            FROM found WHERE day IS NOT NULL AND n < $3)
        SELECT day FROM found WHERE n > 0 AND day IS NOT NULL
        """,
        home, today, count, LocalCalendar.DayMs);

    // The search for missing batches counts those that are not settled or were given up, so these stay.
    private static IEnumerable<(long TimeMs, long Flags, string Events)> DropBatches(Session session, string home, long beforeUtcMs) =>
        session.Read<(long, long, string)>(
        $"""
        DELETE FROM batches WHERE {session.RowId} IN (
            SELECT {session.RowId} FROM batches b
            WHERE b.home = $1 AND b.time_ms < $2
              AND NOT EXISTS (
                  SELECT 1 FROM streams s WHERE s.home = b.home AND s.stream = $3 AND s.epoch = b.epoch AND b.seq > s.settled_to)
              AND NOT EXISTS (
                  SELECT 1 FROM lost l
                  WHERE l.home = b.home AND l.stream = $3 AND l.epoch = b.epoch AND b.seq BETWEEN l.from_seq AND l.to_seq)
            ORDER BY b.time_ms LIMIT {BatchesPerStep})
        RETURNING time_ms, flags, events
        """,
        home,
        beforeUtcMs - BatchTable.MaxSpanMs,
        StreamKey.Events);
}
