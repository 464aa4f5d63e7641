using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model;

namespace Gait.Data.Storage;

/// <summary>Removes all that is stored of one home.</summary>
internal static class Erasure
{
    private static readonly string[] OtherTables =
    [
        "batches", "streams", "lost", "status", "health", "line_history", "rejected", "imported",
        "import_alerts", "import_inputs", "import_restarts", "import_sources", "import_zones",
        "home_files", "retired", "watched", "alarms", "deliveries",
        "gateways", "forks", "holds", "doubts", "checks", "deferred",
    ];

    /// <summary>Returns how many walks went.</summary>
    public static long Erase(Database database, string home, Action<string> warn, long? nowMs = null)
    {
        Session session = database.Session;
        long walks = session.InTransaction(() =>
        {
            session.Lock(home);
            KeepFromReturning(session, home, nowMs ?? DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
            EraseElsewhere(session, home);
            long deleted = session.Execute("DELETE FROM walks WHERE home = $1", home);
            foreach (string table in OtherTables)
            {
                session.Execute($"DELETE FROM {table} WHERE home = $1", home);
            }

            return deleted;
        });
        try
        {
            session.Scrub();
        }
        catch (JobFailedException e)
        {
            warn($"The rows are deleted, but traces may remain in the file ({e.Message}). Run VACUUM on it when it is not in use.");
        }

        return walks;
    }

    // A gateway sends again what it does not know to be acknowledged, and the collector would fetch the rest as a gap.
    private static void KeepFromReturning(Session session, string home, long nowMs)
    {
        ErasedTable.AddHome(session, home);
        foreach (string stream in StreamKey.Both)
        {
            string ofStream = $"FROM {StreamKey.TableOf(stream)} r WHERE r.home = s.home AND r.epoch = s.epoch";

            // One absurd seq must not have the gateway's later records taken for erased ones.
            string isNoStray = $"""
                (seq <= s.made_to + {StreamMarks.Overtaking} OR EXISTS (SELECT 1 FROM {StreamKey.TableOf(stream)} p
                    WHERE p.home = r.home AND p.epoch = r.epoch AND p.seq BETWEEN r.seq - {StreamMarks.Overtaking} AND r.seq - 1))
                """;
            var generations = session.Query(
                $"""
                SELECT coalesce(origin, epoch), made_to, (SELECT max(seq) {ofStream} AND seq <= $3 AND {isNoStray}),
                       (SELECT max(time_ms) {ofStream}),
                       (SELECT boot FROM gateways g WHERE g.home = s.home AND g.epoch = coalesce(s.origin, s.epoch))
                FROM streams s WHERE home = $1 AND stream = $2
                """,
                row => (Epoch: row.GetString(0), Range: new ErasedRange(
                    Math.Max(row.GetInt64(1), row.NumberOrNull(2) ?? 0), Math.Max(nowMs, row.NumberOrNull(3) ?? 0), row.NumberOrNull(4))),
                home,
                stream,
                StreamMarks.HighestLikelySeq).ToList();
            foreach ((string epoch, ErasedRange range) in generations.OrderBy(generation => generation.Range.UntilMs))
            {
                var key = new StreamKey(home, stream, epoch);
                ErasedTable.Add(session, key, range);
                ErasedTable.Add(session, key.InAnyHome, range);
            }
        }
    }

    // What its board took along to another home.
    private static void EraseElsewhere(Session session, string home)
    {
        session.Execute(
            "DELETE FROM rejected WHERE (home, stream, epoch) IN (SELECT home, stream, epoch FROM holds WHERE other_home = $1)", home);
        session.Execute("UPDATE holds SET other_home = NULL WHERE other_home = $1", home);
    }
}
