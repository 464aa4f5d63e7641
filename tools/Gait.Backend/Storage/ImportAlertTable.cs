using Gait.Backend.Storage.Engines;
using Gait.Formats.Messages;
using Gait.Formats.Records;

namespace Gait.Backend.Storage;

/// <summary>The alerts that the firmware raised over imported recordings. An empty sensor is an alert that names none.</summary>
internal static class ImportAlertTable
{
    public static List<RaisedAlert> Read(Session session, string home) =>
    [
        .. session.Query(
            "SELECT alert, sensor, from_ms, until_ms FROM import_alerts WHERE home = $1 ORDER BY from_ms, alert, sensor",
            row => new RaisedAlert(
                new Alert(row.GetString(0), row.GetString(1) is { Length: > 0 } sensor ? sensor : null),
                row.GetInt64(2),
                row.NumberOrNull(3)),
            home),
    ];
}
