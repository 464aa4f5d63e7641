using Gait.Data.Storage.Engines;
using Gait.Model.Records;

namespace Gait.Data.Storage.Provenance;

internal static class SuspectTimesTable
{
    private const string InRange = "home = $1 AND epoch = $2 AND seq BETWEEN $3 AND $4";

    public static List<SuspectTimes> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.ReadAmong<SuspectTimes>(
            "SELECT home, epoch, from_seq, to_seq, earliest_ms, latest_ms FROM doubts WHERE home {keys}", homes);

    /// <summary>Flags the stored walks, and keeps the range if some of its walks have yet to arrive.</summary>
    /// <param name="session">The database.</param>
    /// <param name="suspect">Names the stream as the gateway does.</param>
    /// <param name="parts">Where each part of that stream is stored.</param>
    public static void Apply(Session session, SuspectTimes suspect, IEnumerable<(StreamKey Key, SeqRange Range)> parts)
    {
        long stored = 0;
        foreach ((StreamKey key, SeqRange range) in parts)
        {
            object[] values = [key.Home, key.Epoch, Math.Max(range.From, suspect.FromSeq), Math.Min(range.To, suspect.ToSeq)];
            stored += session.Number($"SELECT count(*) FROM walks WHERE {InRange}", values) ?? 0;
            session.Execute(
                $"UPDATE walks SET flags = flags | {(int)WalkFlag.ClockNotSynced} WHERE {InRange} AND time_ms NOT BETWEEN $5 AND $6",
                [.. values, suspect.EarliestMs, suspect.LatestMs]);
        }

        if (stored <= suspect.ToSeq - suspect.FromSeq)
        {
            session.Execute(
                "INSERT INTO doubts VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
                suspect.Home, suspect.Epoch, suspect.FromSeq, suspect.ToSeq, suspect.EarliestMs, suspect.LatestMs);
        }
    }

    /// <summary>Ends the open ranges at the last walk that the wrong clock may have dated.</summary>
    public static void Close(Session session, StreamKey key, long toSeq)
    {
        session.Execute(
            """
            INSERT INTO doubts SELECT home, epoch, from_seq, $3, earliest_ms, latest_ms FROM doubts
            WHERE home = $1 AND epoch = $2 AND to_seq = $4 AND from_seq <= $3 ON CONFLICT DO NOTHING
            """,
            key.Home, key.Epoch, toSeq, SuspectTimes.Open);
        session.Execute("DELETE FROM doubts WHERE home = $1 AND epoch = $2 AND to_seq = $3", key.Home, key.Epoch, SuspectTimes.Open);
    }

    /// <summary>Lets records back into the analyses that only the collector's own clock had put in the future.</summary>
    public static void ClearDatedAhead(Session session, string home, long fromMs, long toMs)
    {
        const int Ahead = (int)WalkFlag.DatedAhead;
        foreach (string table in StreamKey.Both.Select(StreamKey.TableOf))
        {
            session.Execute(
                $"UPDATE {table} SET flags = flags & ~{Ahead} WHERE home = $1 AND time_ms BETWEEN $2 AND $3 AND flags >= {Ahead}",
                home, fromMs, toMs);
        }
    }
}

/// <summary>Walks of a range whose time, if it is true, lies between two bounds. Those that lie outside get flag 8.</summary>
internal sealed record SuspectTimes(string Home, string Epoch, long FromSeq, long ToSeq, long EarliestMs, long LatestMs)
{
    /// <summary>The end of a range whose clock is still wrong.</summary>
    public const long Open = long.MaxValue;

    public StreamKey Key => new(Home, StreamKey.Walks, Epoch);

    public bool Covers(long seq, long? utcMs) => seq >= FromSeq && seq <= ToSeq && (utcMs < EarliestMs || utcMs > LatestMs);
}
