using System.Text;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Conditions;
using Gait.Model.Messages;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Collecting;
using Gait.Server.Watching;
using NodaTime;

namespace Gait.Server.Fleet;

/// <param name="Homes">Worst first.</param>
/// <param name="SetAside">All messages in the rejected table, those that name no home included.</param>
internal sealed record FleetStatus(IReadOnlyList<HomeStatus> Homes, long SetAside)
{
    // How far a gateway's clock may be ahead of the collector's.
    private const long SkewMs = 60_000;

    /// <summary>A running service analyses every home within a day of its midnight.</summary>
    private const long AnalysisHoldsMs = 2 * LocalCalendar.DayMs;

    /// <param name="database">It is only read.</param>
    /// <param name="nowMs">The time.</param>
    /// <param name="analyse">Finds the conditions of a home that no service has analysed lately. Without it, the stored ones serve.</param>
    /// <param name="only">One home, in place of all.</param>
    public static FleetStatus Read(Database database, long nowMs, Func<string, IEnumerable<Condition>>? analyse = null, string? only = null)
    {
        Session session = database.Session;
        var walks = new StreamLosses(session, StreamKey.Walks);
        var batches = new StreamLosses(session, StreamKey.Events);
        var faults = new CollectorFaults(session, nowMs);
        ILookup<string, Alert> imported = ImportAlertTable.Standing(session);
        ILookup<string, Alarm> alarms = AlarmTable.Current(session).ToLookup(alarm => alarm.Home);
        Dictionary<string, Stay> stays = Stay.Latest(database, nowMs, only);
        HomeStatus Of(Row row)
        {
            Health? health = row.Payload is { } payload ? Payloads.Health(Encoding.UTF8.GetBytes(payload)) : null;
            HomeStatus status = faults.AddTo(
                Presence(row, nowMs) with
                {
                    Version = health?.Version,
                    Update = health?.Update,
                    Walks = walks.Of(row.Home, health?.Epoch),
                    Batches = batches.Of(row.Home, health?.Epoch),
                    Alarms = [.. alarms[row.Home]],
                    Stay = stays.GetValueOrDefault(row.Home),
                },
                health?.Epoch);
            status = status with { Alerts = status.State == GatewayState.Imported ? [.. imported[row.Home]] : health?.Alerts ?? [] };
            return status with
            {
                Live = [.. GatewayFaults.Of(status, health, row.LineSinceMs, row.UnusualHours, nowMs), .. status.CollectorFaults],
                Analysed = analyse is not null && !row.IsAnalysed(nowMs)
                    ? [.. analyse(row.Home).Where(one => one.Stands)]
                    : StoredConditions.Parse(row.Conditions, row.Failure),
            };
        }

        List<HomeStatus> homes =
        [
            .. Rows(session, only).Select(Of)
                .OrderBy(home => home.Waiting().FirstOrDefault()?.Kind.Rank ?? int.MaxValue)
                .ThenByDescending(home => home.Conditions.Count())
                .ThenByDescending(home => home.Walks.Backlog + home.Walks.Missing)
                .ThenBy(home => home.Home, StringComparer.Ordinal),
        ];
        return new FleetStatus(homes, session.Number("SELECT count(*) FROM rejected") ?? 0);
    }

    private static List<Row> Rows(Session session, string? only) =>
    [
        .. session.Read<Row>(
            $"""
            SELECT h.home, s.state, s.since_ms, e.time_ms, e.heard_ms, e.payload,
                   (SELECT max(time_ms) FROM walks w WHERE w.home = h.home) AS last_walk_ms,
                   (SELECT count(*) FROM rejected r WHERE r.home = h.home) AS set_aside,
                   (SELECT count(*) FROM imported i WHERE i.home = h.home) - (SELECT count(*) FROM streams t WHERE t.home = h.home) AS imported,
                   (SELECT min(time_ms) FROM line_history l WHERE l.home = h.home AND l.line <> '') AS line_since_ms,
                   a.until_ms, a.last_walk_ms AS analysed_walk_ms, a.conditions, a.failure, a.figures
            FROM homes h LEFT JOIN status s ON s.home = h.home LEFT JOIN health e ON e.home = h.home LEFT JOIN watched a ON a.home = h.home
            WHERE NOT EXISTS (SELECT 1 FROM retired x WHERE x.home = h.home) {(only is null ? "" : "AND h.home = $1")}
            """,
            only is null ? [] : [only]),
    ];

    private static HomeStatus Presence(Row row, long nowMs)
    {
        // A report from after the will shows that the "online" between them was lost.
        bool offline = row.State == "offline" && !(row.TimeMs > row.SinceMs + SkewMs);
        long? heardMs = new[] { row.HeardMs, offline ? null : row.SinceMs }.Max();
        GatewayState state = heardMs switch
        {
            _ when offline => GatewayState.Offline,
            null => row.Imported > 0 ? GatewayState.Imported : GatewayState.Unknown,
            _ => Math.Abs(nowMs - heardMs.Value) > LatestReports.QuietMs ? GatewayState.Quiet : GatewayState.Online,
        };
        return new HomeStatus(row.Home, state)
        {
            LastHeard = InstantOf(heardMs),
            HeardUtcMs = heardMs ?? row.SinceMs,
            LastWalk = InstantOf(row.LastWalkMs),
            SetAside = row.SetAside,
        };
    }

    private static Instant? InstantOf(long? utcMs) => utcMs is { } known ? Instant.FromUnixTimeMilliseconds(known) : null;

    private sealed record Row(
        string Home, string? State, long? SinceMs, long? TimeMs, long? HeardMs, string? Payload, long? LastWalkMs, long SetAside, long Imported,
        long? LineSinceMs, long? UntilMs, long? AnalysedWalkMs, string? Conditions, string? Failure, string? Figures)
    {
        public double? UnusualHours() => Figures is null ? null : HomeFigures.Parse(Figures)?.UnusualHoursWithoutWalk;

        // A walk from before the analysis's last midnight, and later than any that it saw, has come since.
        public bool IsAnalysed(long nowMs) => UntilMs > nowMs - AnalysisHoldsMs && !(LastWalkMs < UntilMs && LastWalkMs != AnalysedWalkMs);
    }
}
