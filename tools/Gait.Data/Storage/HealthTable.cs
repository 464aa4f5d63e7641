using System.Text;
using Gait.Data.Storage.Engines;
using Gait.Model.Messages;
using Gait.Model.Records;

namespace Gait.Data.Storage;

/// <summary>Reads the latest health report of a home's gateway.</summary>
internal static class HealthTable
{
    /// <summary>The alerts that stood in it. A report does not say when they began, so they are dated by the report.</summary>
    public static List<RaisedAlert> Alerts(Session session, string home) =>
    [
        .. session.Read<(long UtcMs, string Payload)>("SELECT coalesce(time_ms, heard_ms), payload FROM health WHERE home = $1", home)
            .SelectMany(report => Payloads.Health(Encoding.UTF8.GetBytes(report.Payload)).Alerts
                .Select(alert => new RaisedAlert(alert, report.UtcMs, UntilUtcMs: null))),
    ];
}
