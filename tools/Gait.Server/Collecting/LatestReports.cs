using System.Text;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model.Messages;

namespace Gait.Server.Collecting;

/// <summary>Keeps each gateway's latest status and health.</summary>
internal static class LatestReports
{
    /// <summary>Three health reports missed.</summary>
    public const long QuietMs = 30 * 60_000;

    /// <summary>A sensor that has not been heard for this long counts as silent, and may be named in an alarm.</summary>
    public const long SensorSilentS = 24 * 3600;

    public static void WriteStatus(Session session, List<(Incoming Message, GatewayStatus Content)> statuses)
    {
        // A retained status that is known already is no sign of life.
        foreach (var kind in statuses.GroupBy(status => status.Message.Home).Select(home => home.Last())
            .GroupBy(last => last.Message.Retained))
        {
            session.ExecuteRows(
                $$"""
                INSERT INTO status (home, state, since_ms) {rows}
                ON CONFLICT (home) DO UPDATE SET state = excluded.state, since_ms = excluded.since_ms
                {{(kind.Key ? "WHERE status.state <> excluded.state" : "")}}
                """,
                new Rows<(Incoming Message, GatewayStatus Content)>([.. kind])
                    .Text(status => status.Message.Home)
                    .Text(status => status.Content.Online ? "online" : "offline")
                    .Number(status => status.Message.ReceivedMs));
        }
    }

    /// <summary>Takes one report for each home.</summary>
    public static void WriteHealth(Session session, List<(Incoming Message, HealthFacts Content)> reports) => session.ExecuteRows(
        """
        INSERT INTO health (home, time_ms, heard_ms, payload) {rows}
        ON CONFLICT (home) DO UPDATE SET time_ms = excluded.time_ms, heard_ms = excluded.heard_ms, payload = excluded.payload
        """,
        new Rows<(Incoming Message, HealthFacts Content)>(reports)
            .Text(report => report.Message.Home)
            .Number(TimeOf)
            .Number(report => (report.Message.Retained ? TimeOf(report) : null) ?? report.Message.ReceivedMs)
            .Text(report => TextOf(session, report.Message, report.Content)));

    public static void WriteLines(Session session, List<(Incoming Message, HealthFacts Content)> reports) => LineHistoryTable.Note(
        session, reports.Select(report => (report.Message.Home!, TimeOf(report) ?? report.Message.ReceivedMs, report.Content.Line ?? "")));

    private static string TextOf(Session session, Incoming message, HealthFacts health)
    {
        string payload = Encoding.UTF8.GetString(message.Payload.Span);
        return health.NeedsTextCheck ? GatewayText.Checked(session, message.Home!, payload) : payload;
    }

    // A report dated in the future would outlast every later will.
    private static long? TimeOf((Incoming Message, HealthFacts Content) report) =>
        report.Content.UtcMs is { } utcMs ? Math.Min(utcMs, report.Message.ReceivedMs) : null;
}
