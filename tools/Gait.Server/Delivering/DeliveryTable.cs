using Gait.Data.Storage.Engines;
using Gait.Model.Time;
using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

/// <summary>A row for each alarm and channel. It is marked as sent only after the other side has taken the alarm.</summary>
internal static class DeliveryTable
{
    private const string Unsent = "channel = $1 AND sent_ms IS NULL";

    public static void Queue(Session session, Alarm alarm, IEnumerable<string> channels)
    {
        foreach (string channel in channels)
        {
            session.Execute("INSERT INTO deliveries (id, channel, home, due_ms) VALUES ($1, $2, $3, 0)", alarm.Id, channel, alarm.Home);
        }
    }

    /// <summary>At a start: failed attempts are repeated at once, and a channel that is new gets the recent open alarms.</summary>
    public static int Resume(Session session, string channel, long nowMs) =>
        session.Execute($"UPDATE deliveries SET due_ms = 0 WHERE {Unsent} AND failure IS NOT NULL", channel)
        + session.Execute(
            """
            INSERT INTO deliveries (id, channel, home, due_ms)
            SELECT id, $1, home, 0 FROM alarms WHERE history = 0 AND ended_ms IS NULL AND acknowledged_ms IS NULL AND raised_ms > $2
                AND home NOT IN (SELECT home FROM retired)
            ON CONFLICT DO NOTHING
            """,
            channel,
            nowMs - (AlarmLedger.NewsDays * LocalCalendar.DayMs));

    /// <summary>Those that were never tried come first, so one alarm that is always refused holds up no other.</summary>
    public static List<(Alarm Alarm, int Attempts)> Due(Session session, string channel, long nowMs, int most) =>
    [
        .. session.Read<(string Id, int Attempts)>(
            $"""
            SELECT d.id, d.attempts FROM deliveries d JOIN alarms a ON a.id = d.id
            WHERE {Unsent} AND due_ms <= $2 ORDER BY due_ms, a.raised_ms, a.id LIMIT $3
            """,
            channel,
            nowMs,
            most).ToList().Select(due => (AlarmTable.Find(session, due.Id)!, due.Attempts)),
    ];

    /// <summary>Whether an attempt is under way on some instance, or waits to be repeated.</summary>
    public static bool AnyPutOff(Session session, string channel, long nowMs) =>
        session.Number($"SELECT 1 FROM deliveries WHERE {Unsent} AND due_ms > $2 LIMIT 1", channel, nowMs) is not null;

    public static long? LastSentMs(Session session, string channel) =>
        session.Number("SELECT max(sent_ms) FROM deliveries WHERE channel = $1", channel);

    public static void Begin(Session session, string channel, string id, long untilMs) => session.Execute(
        $"UPDATE deliveries SET due_ms = $3, attempts = attempts + 1 WHERE {Unsent} AND id = $2", channel, id, untilMs);

    public static void Failed(Session session, string channel, string id, long retryMs, string failure) => session.Execute(
        $"UPDATE deliveries SET due_ms = $3, failure = $4 WHERE {Unsent} AND id = $2", channel, id, retryMs, failure);

    public static void Sent(Session session, string channel, string id, long nowMs) =>
        session.Execute($"UPDATE deliveries SET sent_ms = $3, failure = NULL WHERE {Unsent} AND id = $2", channel, id, nowMs);

    public static List<Backlog> Backlogs(Session session, IEnumerable<string> channels) =>
    [
        .. channels.SelectMany(channel => session.Query(
            $"SELECT count(*), min(a.raised_ms), max(d.failure) FROM deliveries d JOIN alarms a ON a.id = d.id WHERE {Unsent}",
            row => new Backlog(channel, row.GetInt64(0), row.NumberOrNull(1) ?? 0, row.TextOrNull(2)),
            channel)),
    ];
}
