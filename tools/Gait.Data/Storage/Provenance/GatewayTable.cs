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
        session.ReadAmong<GatewayRow>($"{Select} WHERE home {{keys}}", homes);

    /// <summary>Those that may have something to show in `gait status`.</summary>
    public static List<GatewayRow> Troubled(Session session) =>
    [
        .. session.Read<GatewayRow>(
            $"""
            {Select} WHERE never_stored > 0 OR waiting > 0 OR skew_ms IS NOT NULL
                OR home IN (SELECT home FROM gateways GROUP BY home HAVING count(*) > 1)
            """),
    ];

    /// <summary>The other home in which this epoch was last heard, if any.</summary>
    public static string? EarlierHome(Session session, string home, string epoch) => session
        .Read<string>("SELECT home FROM gateways WHERE epoch = $1 AND home <> $2 AND boot > 0 ORDER BY boot DESC LIMIT 1", epoch, home)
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
    public static void MakeHomesOwn(Session session, string home, string epoch) => session.Execute(
        "UPDATE gateways SET first_turn = (SELECT min(first_turn) - 1 FROM gateways WHERE home = $1) WHERE home = $1 AND epoch = $2",
        home,
        epoch);
}
