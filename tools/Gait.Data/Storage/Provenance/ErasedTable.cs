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
        return session
            .ReadAmong<(string Digest, long ToSeq, long? UntilMs)>(
                "SELECT digest, to_seq, until_ms FROM erased WHERE digest {keys}", byDigest.Keys)
            .ToDictionary(row => byDigest[row.Digest], row => new ErasedRange(row.ToSeq, row.UntilMs));
    }

    public static ErasedRange? Find(Session session, StreamKey key) => Of(session, [key]).GetValueOrDefault(key);

    /// <summary>Those of these homes that were erased, and whose gateway has not reported since.</summary>
    public static HashSet<string> StillErased(Session session, IEnumerable<string> homes)
    {
        HashSet<string> erased = [.. Of(session, homes.Select(KeyOf)).Keys.Select(key => key.Home)];
        erased.ExceptWith(session.ReadAmong<string>("SELECT home FROM health WHERE home {keys}", erased));
        return erased;
    }

    public static void AddHome(Session session, string home) => Add(session, KeyOf(home), new ErasedRange(0, null));

    public static void Add(Session session, StreamKey key, ErasedRange range) => session.Execute(
        """
        INSERT INTO erased (digest, to_seq, until_ms) VALUES ($1, $2, $3)
        ON CONFLICT (digest) DO UPDATE SET
            to_seq = CASE WHEN excluded.to_seq > erased.to_seq THEN excluded.to_seq ELSE erased.to_seq END,
            until_ms = CASE WHEN erased.until_ms > excluded.until_ms THEN erased.until_ms ELSE excluded.until_ms END
        """,
        key.Digest, range.ToSeq, range.UntilMs);

    private static StreamKey KeyOf(string home) => new(home, "", "");
}

/// <summary>What was erased of one stream.</summary>
/// <param name="ToSeq">The last record.</param>
/// <param name="UntilMs">No erased record was dated later. A later one under such a seq comes from a restored state, and is new.</param>
internal sealed record ErasedRange(long ToSeq, long? UntilMs)
{
    public bool Covers(long seq, long? trustedUtcMs) => seq <= ToSeq && !(trustedUtcMs > UntilMs);
}
