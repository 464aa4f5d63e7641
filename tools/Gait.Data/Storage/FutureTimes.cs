using Gait.Data.Storage.Engines;
using Gait.Model.Records;

namespace Gait.Data.Storage;

/// <summary>Which of a home's stored times lie in the future, and so stay out of the analyses.</summary>
internal static class FutureTimes
{
    /// <summary>How far two clocks may differ before one of them counts as wrong.</summary>
    public const long ToleranceMs = 10 * 60_000;

    /// <summary>A simulated or shifted recording may run on past today. A walk that follows so long a silence is no part of it.</summary>
    private const long LeapMs = 30 * 86_400_000L;

    private const int Ahead = (int)WalkFlag.DatedAhead;

    /// <summary>The time beyond which nothing of the home is believed.</summary>
    public static long HorizonMs(Session session, string home, long nowMs)
    {
        long limitMs = nowMs + ToleranceMs;
        if (session.Number("SELECT count(*) FROM imported WHERE home = $1", home) == 0)
        {
            return limitMs;
        }

        long? lastMs = session.Number("SELECT max(time_ms) FROM walks WHERE home = $1 AND time_ms <= $2", home, limitMs);
        foreach (long timeMs in session.Read<long>(
            "SELECT time_ms FROM walks WHERE home = $1 AND time_ms > $2 ORDER BY time_ms", home, limitMs))
        {
            if (lastMs is { } beforeMs && timeMs - beforeMs > LeapMs)
            {
                return Math.Max(limitMs, beforeMs + ToleranceMs);
            }

            lastMs = timeMs;
        }

        return Period.All.UntilUtcMs;
    }

    public static long CountWalks(Session session, string home, long nowMs) => session.Number(
        $"""
        SELECT (SELECT count(*) FROM walks WHERE home = $1 AND flags >= {Ahead} AND flags & {Ahead} <> 0 AND time_ms <= $2)
             + (SELECT count(*) FROM walks WHERE home = $1 AND time_ms > $2)
        """,
        home,
        HorizonMs(session, home, nowMs)) ?? 0;
}
