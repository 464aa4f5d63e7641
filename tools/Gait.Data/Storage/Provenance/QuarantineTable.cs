using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

internal static class QuarantineTable
{
    private const string Columns = "home, stream, epoch, kind, found_ms, other_home, sure_to, doubted_to, own_from_ms, own_to_ms";

    public static List<Quarantine> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.ReadAmong<Quarantine>($"SELECT {Columns} FROM holds WHERE home {{keys}}", homes);

    /// <summary>The quarantines of walks, each with how many walks wait under it and when its gateway was last heard.</summary>
    public static List<(Quarantine Quarantine, long Walks, long? HeardMs)> OnWalks(Session session) =>
    [
        .. session.Read<Quarantine>($"SELECT {Columns} FROM holds WHERE stream = $1", StreamKey.Walks).ToList().Join(
            session.Read<(string Home, string Epoch, long Walks, long? HeardMs)>(
                """
                SELECT home, epoch,
                       (SELECT count(*) FROM rejected r WHERE r.home = h.home AND r.stream = h.stream AND r.epoch = h.epoch),
                       (SELECT heard_ms FROM gateways g WHERE g.home = h.home AND g.epoch = h.epoch)
                FROM holds h WHERE stream = $1
                """,
                StreamKey.Walks),
            quarantine => (quarantine.Home, quarantine.Epoch),
            count => (count.Home, count.Epoch),
            (quarantine, count) => (quarantine, count.Walks, count.HeardMs)),
    ];

    public static void Add(Session session, Quarantine quarantine) => session.Execute(
        $"INSERT INTO holds ({Columns}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) ON CONFLICT DO NOTHING",
        quarantine.Home, quarantine.Stream, quarantine.Epoch, quarantine.Kind, quarantine.FoundMs, quarantine.OtherHome, quarantine.SureTo,
        quarantine.DoubtedTo,
        quarantine.OwnFromMs, quarantine.OwnToMs);

    public static bool Release(Session session, string home, string epoch, string kind) =>
        session.Execute("DELETE FROM holds WHERE home = $1 AND epoch = $2 AND kind = $3", home, epoch, kind) > 0;
}
