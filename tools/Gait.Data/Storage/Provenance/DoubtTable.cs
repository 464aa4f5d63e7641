using Gait.Data.Storage.Engines;
using Gait.Model.Records;

namespace Gait.Data.Storage.Provenance;

internal static class DoubtTable
{
    private const string InRange = "home = $1 AND epoch = $2 AND seq BETWEEN $3 AND $4";

    public static List<Doubt> OfHomes(Session session, IReadOnlyCollection<string> homes) => session.QueryAmong(
        "SELECT home, 'walk', epoch, from_seq, to_seq, earliest_ms, latest_ms FROM doubts WHERE home {keys}",
        row => new Doubt(row.StreamKey(), row.GetInt64(3), row.GetInt64(4), row.GetInt64(5), row.GetInt64(6)),
        homes);

    /// <summary>Flags the stored walks, and keeps the doubt if some of its walks have yet to arrive.</summary>
    /// <param name="session">The database.</param>
    /// <param name="doubt">Names the stream as the gateway does.</param>
    /// <param name="parts">Where each part of that stream is stored.</param>
    public static void Apply(Session session, Doubt doubt, IEnumerable<(StreamKey Key, Gap Range)> parts)
    {
        long stored = 0;
        foreach ((StreamKey key, Gap range) in parts)
        {
            object[] values = [key.Home, key.Epoch, Math.Max(range.From, doubt.FromSeq), Math.Min(range.To, doubt.ToSeq)];
            stored += session.Number($"SELECT count(*) FROM walks WHERE {InRange}", values) ?? 0;
            session.Execute(
                $"UPDATE walks SET flags = flags | {(int)WalkFlag.ClockNotSynced} WHERE {InRange} AND time_ms NOT BETWEEN $5 AND $6",
                [.. values, doubt.EarliestMs, doubt.LatestMs]);
        }

        if (stored <= doubt.ToSeq - doubt.FromSeq)
        {
            session.Execute(
                "INSERT INTO doubts VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
                doubt.Key.Home, doubt.Key.Epoch, doubt.FromSeq, doubt.ToSeq, doubt.EarliestMs, doubt.LatestMs);
        }
    }

    /// <summary>Ends the open doubts at the last walk that the wrong clock may have dated.</summary>
    public static void Close(Session session, StreamKey key, long toSeq)
    {
        session.Execute(
            """
            INSERT INTO doubts SELECT home, epoch, from_seq, $3, earliest_ms, latest_ms FROM doubts
            WHERE home = $1 AND epoch = $2 AND to_seq = $4 AND from_seq <= $3 ON CONFLICT DO NOTHING
            """,
            key.Home, key.Epoch, toSeq, Doubt.Open);
        session.Execute("DELETE FROM doubts WHERE home = $1 AND epoch = $2 AND to_seq = $3", key.Home, key.Epoch, Doubt.Open);
    }

    /// <summary>Lets records back into the analyses that only the collector's own clock had put in the future.</summary>
    public static void Acquit(Session session, string home, long fromMs, long toMs)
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
