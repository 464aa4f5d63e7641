using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

/// <summary>Erased streams, by their digests. Each is kept under its home, and under none for a board that moves on.</summary>
internal static class ErasedTable
{
    public static Dictionary<StreamKey, ErasedRange> Of(Session session, IEnumerable<StreamKey> keys)
    {
        if (session.Number("SELECT 1 FROM erased LIMIT 1") is null)
        {
            return [];
        }

        Dictionary<string, StreamKey> byDigest = keys.Distinct().ToDictionary(key => key.Digest);
        return session.QueryAmong(
            "SELECT digest, to_seq, until_ms, boot FROM erased WHERE digest {keys}",
            row => (byDigest[row.GetString(0)], new ErasedRange(row.GetInt64(1), row.NumberOrNull(2), row.NumberOrNull(3))),
            byDigest.Keys).ToDictionary();
    }

    public static ErasedRange? Find(Session session, StreamKey key) => Of(session, [key]).GetValueOrDefault(key);

    /// <summary>Those of these homes that were erased, and whose gateway has not reported since.</summary>
    public static HashSet<string> StillErased(Session session, IEnumerable<string> homes)
    {
        HashSet<string> erased = [.. Of(session, homes.Select(KeyOf)).Keys.Select(key => key.Home)];
        erased.ExceptWith(session.QueryAmong("SELECT home FROM health WHERE home {keys}", row => row.GetString(0), erased));
        return erased;
    }

    public static void AddHome(Session session, string home) => Add(session, KeyOf(home), new ErasedRange(0, null, null));

    public static void Add(Session session, StreamKey key, ErasedRange range) => session.Execute(
        """
        INSERT INTO erased (digest, to_seq, until_ms, boot) VALUES ($1, $2, $3, $4)
        ON CONFLICT (digest) DO UPDATE SET
            to_seq = CASE WHEN excluded.to_seq > erased.to_seq THEN excluded.to_seq ELSE erased.to_seq END,
            until_ms = excluded.until_ms, boot = excluded.boot
        """,
        key.Digest, range.ToSeq, range.UntilMs, range.Boot);

    private static StreamKey KeyOf(string home) => new(home, "", "");
}
