using System.Data.Common;
using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

internal static class HoldTable
{
    private const string Columns = "home, stream, epoch, kind, found_ms, other_home, sure_to, doubted_to, own_from_ms, own_to_ms";

    public static List<Hold> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.QueryAmong($"SELECT {Columns} FROM holds WHERE home {{keys}}", Read, homes);

    /// <summary>The holds on walks, each with how many walks wait under it and when its gateway was last heard.</summary>
    public static List<(Hold Hold, long Walks, long? HeardMs)> OnWalks(Session session) =>
    [
        .. session.Query(
            $"""
            SELECT {Columns},
                   (SELECT count(*) FROM rejected r WHERE r.home = h.home AND r.stream = h.stream AND r.epoch = h.epoch),
                   (SELECT heard_ms FROM gateways g WHERE g.home = h.home AND g.epoch = h.epoch)
            FROM holds h WHERE stream = $1
            """,
            row => (Read(row), row.GetInt64(10), row.NumberOrNull(11)),
            StreamKey.Walks),
    ];

    public static void Add(Session session, Hold hold) => session.Execute(
        $"INSERT INTO holds ({Columns}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) ON CONFLICT DO NOTHING",
        hold.Key.Home, hold.Key.Stream, hold.Key.Epoch, hold.Kind, hold.FoundMs, hold.OtherHome, hold.SureTo, hold.DoubtedTo,
        hold.OwnFromMs, hold.OwnToMs);

    public static bool Release(Session session, string home, string epoch, string kind) =>
        session.Execute("DELETE FROM holds WHERE home = $1 AND epoch = $2 AND kind = $3", home, epoch, kind) > 0;

    private static Hold Read(DbDataReader row) => new(row.StreamKey(), row.GetString(3), row.GetInt64(4))
    {
        OtherHome = row.TextOrNull(5),
        SureTo = row.GetInt64(6),
        DoubtedTo = row.GetInt64(7),
        OwnFromMs = row.NumberOrNull(8),
        OwnToMs = row.NumberOrNull(9),
    };
}
