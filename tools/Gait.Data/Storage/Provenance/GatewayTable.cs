using System.Data.Common;
using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

internal static class GatewayTable
{
    private const string Values =
        "first_turn, turn, returns, boot, uptime_s, time_ms, heard_ms, prior_boot, prior_start_ms, next_seq, waiting, unstored, "
        + "never_stored, trusted_seq, trusted_ms, skew_ms";

    private const string Select = $"SELECT home, epoch, {Values} FROM gateways";

    private static readonly string Upsert =
        $"INSERT INTO gateways (home, epoch, {Values}) {{rows}} ON CONFLICT (home, epoch) DO UPDATE SET "
        + string.Join(", ", Values.Split(", ").Select(column => $"{column} = excluded.{column}"));

    public static List<GatewayRow> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.QueryAmong($"{Select} WHERE home {{keys}}", Read, homes);

    /// <summary>Those that may have something to show in `gait status`.</summary>
    public static List<GatewayRow> Troubled(Session session) =>
    [
        .. session.Query(
            $"""
            {Select} WHERE never_stored > 0 OR waiting > 0 OR skew_ms IS NOT NULL
                OR home IN (SELECT home FROM gateways GROUP BY home HAVING count(*) > 1)
            """,
            Read),
    ];

    /// <summary>The same epoch in another home, as of its latest boot before this one.</summary>
    public static GatewayRow? Elsewhere(Session session, string home, string epoch, long beforeBoot) => session.Query(
        $"{Select} WHERE epoch = $1 AND home <> $2 AND boot > 0 AND boot < $3 ORDER BY boot DESC LIMIT 1", Read, epoch, home, beforeBoot)
        .FirstOrDefault();

    public static void Save(Session session, IReadOnlyList<GatewayRow> rows) => session.ExecuteRows(
        Upsert,
        new Rows<GatewayRow>(rows)
            .Text(row => row.Home).Text(row => row.Epoch).Number(row => row.FirstTurn).Number(row => row.Turn).Number(row => row.Returns)
            .Number(row => row.Boot).Number(row => row.UptimeS).Number(row => row.TimeMs).Number(row => row.HeardMs)
            .Number(row => row.PriorBoot).Number(row => row.PriorStartMs).Number(row => row.NextSeq).Number(row => row.Waiting)
            .Number(row => row.Unstored).Number(row => row.NeverStored).Number(row => row.TrustedSeq).Number(row => row.TrustedMs)
            .Number(row => row.SkewMs));

    /// <summary>Makes an epoch the home's own, so that another that runs beside it is the one to be set aside.</summary>
    public static void MakeSenior(Session session, string home, string epoch) => session.Execute(
        "UPDATE gateways SET first_turn = (SELECT min(first_turn) - 1 FROM gateways WHERE home = $1) WHERE home = $1 AND epoch = $2",
        home,
        epoch);

    private static GatewayRow Read(DbDataReader row) => new(row.GetString(0), row.GetString(1))
    {
        FirstTurn = row.GetInt64(2),
        Turn = row.GetInt64(3),
        Returns = row.GetInt64(4),
        Boot = row.NumberOrNull(5),
        UptimeS = row.GetInt64(6),
        TimeMs = row.NumberOrNull(7),
        HeardMs = row.GetInt64(8),
        PriorBoot = row.NumberOrNull(9),
        PriorStartMs = row.NumberOrNull(10),
        NextSeq = row.GetInt64(11),
        Waiting = row.GetInt64(12),
        Unstored = row.GetInt64(13),
        NeverStored = row.GetInt64(14),
        TrustedSeq = row.NumberOrNull(15),
        TrustedMs = row.NumberOrNull(16),
        SkewMs = row.NumberOrNull(17),
    };
}
