using System.Text;
using Gait.Backend.Storage;
using Gait.Backend.Storage.Engines;
using Gait.Formats.Messages;

namespace Gait.Backend.Collecting;

/// <summary>Keeps each gateway's latest status and health.</summary>
internal static class LatestReports
{
    /// <summary>Three health reports missed.</summary>
    public const long QuietMs = 30 * 60_000;

    public static void WriteStatus(Session session, List<(Incoming Message, GatewayStatus Content)> statuses) => session.ExecuteRows(
        """
        INSERT INTO status (home, state, since_ms) {rows}
        ON CONFLICT (home) DO UPDATE SET state = excluded.state, since_ms = excluded.since_ms
        """,
        new Rows<(Incoming Message, GatewayStatus Content)>(
            [.. statuses.GroupBy(status => status.Message.Home).Select(home => home.Last())])
            .Text(status => status.Message.Home)
            .Text(status => status.Content.Online ? "online" : "offline")
            .Number(status => status.Message.ReceivedMs));

    public static void WriteHealth(Session session, List<(Incoming Message, HealthFacts Content)> reports)
    {
        var latest = reports
            .GroupBy(report => report.Message.Home)
            .Select(home => home.Aggregate((kept, next) => TimeOf(next) < TimeOf(kept) ? kept : next));

        // Another collector may have stored a later report. The last clause lets in a gateway whose clock was set back.
        session.ExecuteRows(
            $$"""
            INSERT INTO health (home, time_ms, heard_ms, payload) {rows}
            ON CONFLICT (home) DO UPDATE SET time_ms = excluded.time_ms, heard_ms = excluded.heard_ms, payload = excluded.payload
            WHERE coalesce(excluded.time_ms >= health.time_ms, true) OR excluded.heard_ms > health.heard_ms + {{QuietMs / 2}}
            """,
            new Rows<(Incoming Message, HealthFacts Content)>([.. latest])
                .Text(report => report.Message.Home)
                .Number(TimeOf)
                .Number(report => (report.Message.Retained ? TimeOf(report) : null) ?? report.Message.ReceivedMs)
                .Text(report => Encoding.UTF8.GetString(report.Message.Payload.Span)));
        LineHistoryTable.Note(
            session,
            reports.Select(report => (report.Message.Home!, TimeOf(report) ?? report.Message.ReceivedMs, report.Content.Line ?? "")));
    }

    // A report dated in the future would hide every later one.
    private static long? TimeOf((Incoming Message, HealthFacts Content) report) =>
        report.Content.UtcMs is { } utcMs ? Math.Min(utcMs, report.Message.ReceivedMs) : null;
}
