using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Imports;

/// <summary>Drops old inputs, which tell as much of a home as its firings do. Their walks stay, and are not measured again.</summary>
internal static class InputRetention
{
    /// <summary>A replay can only be taken up at a restart, so each source keeps what follows its last restart before that time.</summary>
    public static void Drop(Session session, string home, long beforeUtcMs)
    {
        const string Where = "WHERE home = $1 AND source = $2";
        var sources = session.Read<(string Name, long FirstMs, long LastMs)>(
            "SELECT source, min(last_ms), max(last_ms) FROM import_inputs WHERE home = $1 GROUP BY source",
            home).ToList();
        foreach ((string source, long firstMs, long lastMs) in sources)
        {
            var table = new SourceTable(session, home, source);
            long keptMs = lastMs < beforeUtcMs ? lastMs + 1 : table.RestartBefore(beforeUtcMs).UtcMs;
            if (firstMs < keptMs && table.State().DueMs is null)
            {
                session.InTransaction(() =>
                {
                    session.Lock(home);
                    session.Execute($"UPDATE import_sources SET revision = revision + 1 {Where}", home, source);
                    session.Execute($"UPDATE walks SET source = NULL {Where} AND time_ms < $3", home, source, keptMs);
                    session.Execute($"DELETE FROM import_restarts {Where} AND time_ms < $3", home, source, keptMs);
                    return session.Execute($"DELETE FROM import_inputs {Where} AND last_ms < $3", home, source, keptMs);
                });
            }
        }
    }
}
