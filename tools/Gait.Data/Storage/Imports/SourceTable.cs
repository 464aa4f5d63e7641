using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Imports;

/// <summary>How far one source's walks are up to date with its inputs, and the points from which its replay can be taken up.</summary>
internal sealed class SourceTable(Session session, string home, string source)
{
    private const string Where = "WHERE home = $1 AND source = $2";

    /// <summary>The home's sources other than this one, each with whether it has given a walk.</summary>
    public Dictionary<string, bool> Others() => session.Read<(string Source, bool HasWalks)>(
        """
        SELECT source, CASE WHEN EXISTS (SELECT 1 FROM walks w WHERE w.home = s.home AND w.source = s.source) THEN 1 ELSE 0 END
        FROM import_sources s WHERE home = $1 AND source <> $2
        """,
        home,
        source).ToDictionary(found => found.Source, found => found.HasWalks);

    /// <summary>The revision counts changes of the inputs. The walks from the due time on have yet to be measured.</summary>
    public (long Revision, long? DueMs) State() => session
        .Read<(long, long?)>($"SELECT revision, due_ms FROM import_sources {Where}", home, source)
        .FirstOrDefault();

    public void NoteChange(long utcMs) => session.Execute(
        """
        INSERT INTO import_sources (home, source, revision, due_ms) VALUES ($1, $2, 1, $3)
        ON CONFLICT (home, source) DO UPDATE SET revision = import_sources.revision + 1,
            due_ms = CASE WHEN import_sources.due_ms < excluded.due_ms THEN import_sources.due_ms ELSE excluded.due_ms END
        """,
        home,
        source,
        utcMs);

    /// <summary>The last restart at or before that time; without one, a blank board before all inputs.</summary>
    public (long UtcMs, byte[]? Flash) RestartBefore(long utcMs) => session.Read<(long, byte[]?)>(
        $"SELECT time_ms, flash FROM import_restarts {Where} AND time_ms <= $3 ORDER BY time_ms DESC LIMIT 1",
        home,
        source,
        utcMs).FirstOrDefault((Period.All.FromUtcMs, null));

    /// <summary>Notes that the stretch from one restart is measured, up to the next one or else to the end.</summary>
    public void NoteMeasured(long fromMs, (long UtcMs, byte[] Flash)? next)
    {
        long untilMs = next?.UtcMs ?? Period.All.UntilUtcMs;
        session.Execute($"DELETE FROM import_restarts {Where} AND time_ms > $3 AND time_ms <= $4", home, source, fromMs, untilMs);
        if (next is { } restart)
        {
            session.Execute("INSERT INTO import_restarts VALUES ($1, $2, $3, $4)", home, source, restart.UtcMs, restart.Flash);
            session.Execute($"UPDATE import_sources SET due_ms = $3 {Where} AND due_ms < $3", home, source, restart.UtcMs);
        }
        else
        {
            session.Execute($"UPDATE import_sources SET due_ms = NULL {Where}", home, source);
        }
    }
}
