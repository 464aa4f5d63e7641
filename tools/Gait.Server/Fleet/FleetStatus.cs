using System.Data.Common;
using System.Text;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Messages;
using Gait.Server.Collecting;
using NodaTime;

namespace Gait.Server.Fleet;

/// <param name="Homes">Worst first.</param>
/// <param name="SetAside">All messages in the rejected table, those that name no home included.</param>
internal sealed record FleetStatus(IReadOnlyList<HomeStatus> Homes, long SetAside)
{
    private const long SilentS = 24 * 3600;
    private const string MissingSensor = "line-sensor-missing";
    private const string LowBattery = "low-battery";

    // How far a gateway's clock may be ahead of the collector's.
    private const long SkewMs = 60_000;

    public static FleetStatus Read(Database database, long nowMs)
    {
        Session session = database.Session;
        var walks = new StreamLosses(session, StreamKey.Walks);
        var batches = new StreamLosses(session, StreamKey.Events);
        var findings = new Findings(session, nowMs);
        ILookup<string, Alert> imported = ImportAlertTable.Standing(session);
        List<HomeStatus> homes =
        [
            .. session.Query(
                """
                SELECT h.home, s.state, s.since_ms, e.time_ms, e.heard_ms, e.payload,
                       (SELECT max(time_ms) FROM walks w WHERE w.home = h.home),
                       (SELECT count(*) FROM rejected r WHERE r.home = h.home),
                       (SELECT count(*) FROM imported i WHERE i.home = h.home) > (SELECT count(*) FROM streams t WHERE t.home = h.home)
                FROM homes h LEFT JOIN status s ON s.home = h.home LEFT JOIN health e ON e.home = h.home
                WHERE NOT EXISTS (SELECT 1 FROM retired x WHERE x.home = h.home)
                """,
                row => ReadHome(row, walks, batches, imported, nowMs))
                .ToList()
                .Select(home => findings.AddTo(home.Status, home.Epoch))
                .OrderByDescending(home => home.Problems().Sum(problem => 1 << (20 - problem.Rank)))
                .ThenByDescending(home => home.SilentSensors.Count + home.LowBatteries.Count)
                .ThenByDescending(home => home.Walks.Backlog + home.Walks.Missing)
                .ThenBy(home => home.Home, StringComparer.Ordinal),
        ];
        return new FleetStatus(homes, session.Number("SELECT count(*) FROM rejected") ?? 0);
    }

    public static bool IsListedBySensor(Alert alert) => alert is { Name: MissingSensor or LowBattery, Sensor: not null };

    private static (HomeStatus Status, string? Epoch) ReadHome(
        DbDataReader row, StreamLosses walks, StreamLosses batches, ILookup<string, Alert> imported, long nowMs)
    {
        string home = row.GetString(0);
        long? sinceMs = row.NumberOrNull(2);
        Health? health = row.TextOrNull(5) is { } payload ? Payloads.Health(Encoding.UTF8.GetBytes(payload)) : null;

        // A report from after the will shows that the "online" between them was lost.
        bool offline = row.TextOrNull(1) == "offline" && !(row.NumberOrNull(3) > sinceMs + SkewMs);
        long? heardMs = new[] { row.NumberOrNull(4), offline ? null : sinceMs }.Max();
        GatewayState state = heardMs switch
        {
            _ when offline => GatewayState.Offline,
            null => row.GetBoolean(8) ? GatewayState.Imported : GatewayState.Unknown,
            _ => Math.Abs(nowMs - heardMs.Value) > LatestReports.QuietMs ? GatewayState.Quiet : GatewayState.Online,
        };
        IReadOnlyList<Alert> alerts = state == GatewayState.Imported ? [.. imported[home]] : health?.Alerts ?? [];
        var status = new HomeStatus(home, state)
        {
            LastHeard = InstantOf(heardMs),
            LastWalk = InstantOf(row.NumberOrNull(6)),
            Version = health?.Version,
            Update = health?.Update,
            SilentSensors = [.. Named(alerts, MissingSensor).Union(health is null ? [] : Unheard(health)).Order(StringComparer.Ordinal)],
            LowBatteries = [.. Named(alerts, LowBattery)],
            Walks = walks.Of(home, health?.Epoch),
            Batches = batches.Of(home, health?.Epoch),
            SetAside = row.GetInt64(7),
            Alerts = alerts,
        };
        return (status, health?.Epoch);
    }

    private static IEnumerable<string> Named(IEnumerable<Alert> alerts, string alertName) =>
        alerts.Where(alert => alert.Name == alertName).Select(alert => alert.Sensor).OfType<string>();

    private static IEnumerable<string> Unheard(Health health) =>
        health.SensorAgesS.Where(sensor => (sensor.Value ?? health.UptimeS) >= SilentS).Select(sensor => sensor.Key);

    private static Instant? InstantOf(long? utcMs) => utcMs is { } known ? Instant.FromUnixTimeMilliseconds(known) : null;
}
