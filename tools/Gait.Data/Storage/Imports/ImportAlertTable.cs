using Gait.Data.Storage.Engines;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage.Imports;

/// <summary>The alerts that the firmware raised over imported recordings. An empty sensor is an alert that names none.</summary>
internal static class ImportAlertTable
{
    public static List<RaisedAlert> Read(Session session, string home) =>
    [
        .. session.Read<(string Alert, string Sensor, long FromMs, long? UntilMs)>(
            "SELECT DISTINCT alert, sensor, from_ms, until_ms FROM import_alerts WHERE home = $1 ORDER BY from_ms, alert, sensor",
            home).Select(row => new RaisedAlert(AlertOf(row.Alert, row.Sensor), row.FromMs, row.UntilMs)),
    ];

    /// <summary>For each home, the alerts that stood at the end of its recordings.</summary>
    public static ILookup<string, Alert> Standing(Session session) => session.Read<(string Alert, string Sensor, string Home)>(
            "SELECT DISTINCT alert, sensor, home FROM import_alerts WHERE until_ms IS NULL ORDER BY alert, sensor")
        .ToLookup(row => row.Home, row => AlertOf(row.Alert, row.Sensor));

    /// <summary>Replaces the source's alerts that began in the range.</summary>
    public static void Replace(Session session, string home, string source, TimeRange range, IReadOnlyList<RaisedAlert> alerts)
    {
        session.Execute(
            "DELETE FROM import_alerts WHERE home = $1 AND source = $2 AND from_ms >= $3 AND from_ms < $4",
            home, source, range.FromUtcMs, range.UntilUtcMs);
        session.ExecuteRows(
            "INSERT INTO import_alerts (home, source, alert, sensor, from_ms, until_ms) {rows} ON CONFLICT DO NOTHING",
            new Rows<RaisedAlert>(alerts)
                .Text(_ => home)
                .Text(_ => source)
                .Text(raised => raised.Alert.Name)
                .Text(raised => raised.Alert.Sensor ?? "")
                .Number(raised => raised.FromUtcMs)
                .Number(raised => raised.UntilUtcMs));
    }

    /// <summary>
    /// Keeps each source's alerts within the inputs that it still has. One that stood at the end of them ends there, if another
    /// source goes on.
    /// </summary>
    public static void Trim(Session session, string home)
    {
        const string Inputs = "FROM import_inputs i WHERE i.home = import_alerts.home AND i.source = import_alerts.source";
        const string LastMs = $"(SELECT i.last_ms {Inputs} ORDER BY i.hour_ms DESC LIMIT 1)";
        session.Execute($"DELETE FROM import_alerts WHERE home = $1 AND until_ms IS NULL AND NOT EXISTS (SELECT 1 {Inputs})", home);
        session.Execute(
            $"""
            UPDATE import_alerts SET until_ms = CASE WHEN {LastMs} > from_ms THEN {LastMs} ELSE from_ms END
            WHERE home = $1 AND until_ms IS NULL AND EXISTS (SELECT 1 FROM import_inputs later WHERE later.home = $1 AND later.hour_ms > {LastMs})
            """,
            home);
    }

    private static Alert AlertOf(string name, string sensor) => new(name, sensor.Length > 0 ? sensor : null);
}
