using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

/// <summary>The homes that have sent more than the collector takes, until a person has dropped what was set aside.</summary>
internal static class OverLimitTable
{
    public static List<OverLimit> All(Session session) =>
        [.. session.Read<OverLimit>("SELECT home, reason, messages, first_ms FROM over_limit")];

    /// <summary>Counts refused messages, and returns whether they are the home's first.</summary>
    public static bool Note(Session session, string home, string reason, int messages, long nowMs) => session.Number(
        """
        INSERT INTO over_limit (home, reason, messages, first_ms) VALUES ($1, $2, $3, $4)
        ON CONFLICT (home) DO UPDATE SET reason = $2, messages = over_limit.messages + $3
        RETURNING messages
        """,
        home, reason, messages, nowMs) == messages;

    /// <summary>Starts the home's counts afresh, that of its sensor names too. Returns whether it was past a limit.</summary>
    public static bool Clear(Session session, string home)
    {
        session.Execute("DELETE FROM sensor_names WHERE home = $1", home);
        return session.Execute("DELETE FROM over_limit WHERE home = $1", home) > 0;
    }
}

/// <summary>A home past a limit. The reason is the latest, and is in the collector's words, never the gateway's.</summary>
internal sealed record OverLimit(string Home, string Reason, long Messages, long FirstMs);
