using System.Diagnostics;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model.Time;

namespace Gait.Data.Storage;

/// <summary>Removes all that is stored of one home.</summary>
internal static class Erasure
{
    private const int RowsPerStep = 2_000;

    /// <summary>SQLite retries a locked file at least this often, so a collector gets its turn between two steps.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(110);

    private static readonly TimeSpan LongestTurn = TimeSpan.FromMilliseconds(250);

    /// <summary>Returns how many walks went, and what the database still holds of them, with the cure. It can be run again.</summary>
    public static (long Walks, string? Remains) Erase(Database database, string home, long? nowMs = null)
    {
        Session session = database.Session;
        long atMs = nowMs ?? TimeProvider.System.NowMs();
        int Locked(Func<int> work) => session.InTransaction(() =>
        {
            session.Lock(home);
            KeepFromReturning(session, home, atMs);
            return work();
        });

        // The large tables go in short steps. The home stays listed until the last step, in case this is cut short.
        Locked(() => 0);
        long walks = DeleteInSteps(session, "walks", home);
        Array.ForEach(["batches", "import_inputs", "rejected"], table => DeleteInSteps(session, table, home));
        walks += Locked(() =>
        {
            EraseElsewhere(session, home);
            int late = session.Execute("DELETE FROM walks WHERE home = $1", home);
            Schema.TablesOfHomes(session).ForEach(table => session.Execute($"DELETE FROM {table} WHERE home = $1", home));
            return late;
        });
        return (walks, session.Scrub());
    }

    public static bool WasErased(Database database, string home) => ErasedTable.StillErased(database.Session, [home]).Count > 0;

    private static long DeleteInSteps(Session session, string table, string home)
    {
        string step =
            $"DELETE FROM {table} WHERE {session.RowId} IN (SELECT {session.RowId} FROM {table} WHERE home = $1 LIMIT {RowsPerStep})";
        long deleted = 0;
        var turn = Stopwatch.StartNew();
        while (session.Execute(step, home) is > 0 and int rows)
        {
            deleted += rows;
            if (turn.Elapsed > LongestTurn)
            {
                Thread.Sleep(Pause);
                turn.Restart();
            }
        }

        return deleted;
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
            var generations = session.Read<(string Epoch, long MadeTo, long? LastSeq, long? LastMs)>(
                $"""
                SELECT coalesce(origin, epoch), made_to, (SELECT max(seq) {ofStream} AND seq <= $3 AND {isNoStray}),
                       (SELECT max(time_ms) {ofStream})
                FROM streams s WHERE home = $1 AND stream = $2
                """,
                home,
                stream,
                StreamMarks.HighestLikelySeq).ToList();
            foreach ((string epoch, long madeTo, long? lastSeq, long? lastMs) in generations)
            {
                var range = new ErasedRange(Math.Max(madeTo, lastSeq ?? 0), Math.Max(nowMs, lastMs ?? 0));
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
