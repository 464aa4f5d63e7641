using System.Diagnostics;
using Gait.Data.Storage.Days;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime.Text;

namespace Gait.Data.Storage;

/// <summary>Removes all that is stored of one home, or all from a date on.</summary>
internal static class Erasure
{
    private const int RowsPerStep = 2_000;

    /// <summary>SQLite retries a locked file at least this often, so a collector gets its turn between two steps.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(110);

    private static readonly TimeSpan LongestTurn = TimeSpan.FromMilliseconds(250);

    /// <summary>The tables of what happened in a home, and which of their rows go from the time $2 and the day $3.</summary>
    private static readonly (string Table, string Rows)[] Dated =
    [
        ("walks", "time_ms >= $2 OR time_ms IS NULL"),
        ("batches", "time_ms >= $2 OR time_ms IS NULL"),
        ("import_inputs", "last_ms >= $2"),
        ("import_restarts", "time_ms >= $2"),
        ("import_alerts", "from_ms >= $2"),
        ("rejected", "received_ms >= $2"),
        ("deferred", "received_ms >= $2"),
        ("health", $"heard_ms >= $2 AND payload NOT LIKE '%{AlertNames.RecordingStopped}%'"),
        ("alarm_notes", "alarm IN (SELECT id FROM alarms WHERE home = $1 AND day >= $3)"),
        ("deliveries", "id IN (SELECT id FROM alarms WHERE home = $1 AND day >= $3)"),
        ("alarms", "day >= $3"),
        ("diary", "first_day >= $3"),
    ];

    /// <summary>Returns how many walks went, and what the database still holds of them, with the cure. It can be run again.</summary>
    public static (long Walks, string? Remains) Erase(Database database, string home, long? nowMs = null)
    {
        Session session = database.Session;
        long atMs = nowMs ?? TimeProvider.System.NowMs();
        int Locked(Func<int> work) => session.InTransaction(() =>
        {
            session.Lock(home);
            ErasedTable.AddHome(session, home);
            KeepFromReturning(session, home, atMs);
            return work();
        });

        // The large tables go in short steps. The home stays listed until the last step, in case this is cut short.
        Locked(() => 0);
        long walks = DeleteInSteps(session, "walks", home);
        Array.ForEach(["batches", "days", "firing_runs", "import_inputs", "rejected"], table => DeleteInSteps(session, table, home));
        walks += Locked(() =>
        {
            EraseElsewhere(session, home);
            int late = session.Execute("DELETE FROM walks WHERE home = $1", home);
            Schema.TablesOfHomes(session).ForEach(table => session.Execute($"DELETE FROM {table} WHERE home = $1", home));
            return late;
        });
        return (walks, session.Scrub());
    }

    /// <summary>The same, from the start of a day on. Records without a time go too, since they may be of those days.</summary>
    public static (long Walks, string? Remains) EraseFrom(Database database, string home, NodaTime.ZonedDateTime start, long? nowMs = null)
    {
        Session session = database.Session;
        (long fromMs, string day) = (start.ToInstant().ToUnixTimeMilliseconds(), LocalDatePattern.Iso.Format(start.Date));
        int Locked(Func<int> work) => session.InTransaction(() =>
        {
            session.Lock(home);
            KeepFromReturning(session, home, nowMs ?? TimeProvider.System.NowMs());

            // The gap that is left is no loss, and must not be asked for.
            session.Execute("UPDATE streams SET settled_to = made_to, ask_ms = NULL WHERE home = $1 AND settled_to < made_to", home);
            return work();
        });

        // An engine may refuse a value that a statement does not use, so these two stand in its text.
        string Rows(string rows) => rows.Replace("$2", $"{fromMs}").Replace("$3", $"'{day}'");
        Locked(() => CutBatches(session, home, fromMs));
        long walks = Array.ConvertAll(Dated, dated => DeleteInSteps(session, dated.Table, home, Rows(dated.Rows)))[0];
        Locked(() =>
        {
            DayTable.Erase(session, home, Period.All with { FromUtcMs = fromMs });
            session.Execute("UPDATE alarms SET latest = NULL WHERE home = $1", home);

            // Who changed something stays on record, but not what the change told of the resident.
            session.Execute(
                "UPDATE audit SET what = 'Changed an alarm or the diary.' "
                + "WHERE home = $1 AND time_ms >= $2 AND (what LIKE '% alarm %' OR what LIKE '%diary%')",
                home,
                fromMs);
            return session.Execute("UPDATE watched SET figures = NULL, conditions = NULL, due_ms = 0 WHERE home = $1", home);
        });
        return (walks, session.Scrub());
    }

    public static bool WasErased(Database database, string home) => ErasedTable.StillErased(database.Session, [home]).Count > 0;

    /// <summary>Takes the later firings out of the batches that begin before a time.</summary>
    private static int CutBatches(Session session, string home, long fromMs)
    {
        var batches = session.Read<(long StartMs, string Events)>(
            "SELECT time_ms, events FROM batches WHERE home = $1 AND time_ms >= $2 AND time_ms < $3",
            home, fromMs - BatchTable.MaxSpanMs, fromMs).ToList();
        return batches.Sum(batch =>
        {
            List<Firing> firings = [];
            new EventsJson().Parse(batch.Events, batch.StartMs, firings);
            return firings.RemoveAll(firing => firing.UtcMs >= fromMs) == 0 ? 0 : session.Execute(
                "UPDATE batches SET events = $4 WHERE home = $1 AND time_ms = $2 AND events = $3",
                home, batch.StartMs, batch.Events, EventsJson.Format(firings, batch.StartMs));
        });
    }

    private static long DeleteInSteps(Session session, string table, string home, string rows = "1 = 1")
    {
        string step = $"DELETE FROM {table} WHERE {session.RowId} IN "
            + $"(SELECT {session.RowId} FROM {table} WHERE home = $1 AND ({rows}) LIMIT {RowsPerStep})";
        long deleted = 0;
        var turn = Stopwatch.StartNew();
        while (session.Execute(step, home) is > 0 and int count)
        {
            deleted += count;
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
