using Gait.Data.Storage.Engines;
using Gait.Model.Time;
using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

/// <summary>An alarm that a channel has yet to send.</summary>
internal sealed record DueDelivery(string Id, string Home, long RaisedMs, int Attempts);

/// <summary>All that one channel has yet to send.</summary>
/// <param name="Channel">Its name.</param>
/// <param name="Count">How many alarms wait.</param>
/// <param name="OldestMs">When the oldest of them was raised.</param>
/// <param name="FirstFailedMs">When an attempt at one of them first failed.</param>
/// <param name="Failure">Why the latest attempt failed; null when none has.</param>
internal sealed record Backlog(string Channel, long Count, long? OldestMs, long? FirstFailedMs, string? Failure);

/// <summary>A row for each alarm and channel. It is marked as sent only after the other side has taken the alarm.</summary>
internal static class DeliveryTable
{
    /// <summary>
    /// No delivery is put off for longer. A stored time that lies further ahead came from a wrong clock, and does not count.
    /// </summary>
    public const long LongestPutOffMs = 10 * 60_000;

    private const string Unsent = "channel = $1 AND sent_ms IS NULL";
    private const string OfRetired = $"{Unsent} AND home IN (SELECT home FROM retired)";

    // The minute allows for another instance's clock.
    private static readonly string Horizon = $"$2 + {LongestPutOffMs + 60_000}";
    private static readonly string IsPutOff = $"(due_ms > $2 AND due_ms <= {Horizon})";

    public static void Queue(Session session, Alarm alarm, IEnumerable<string> channels)
    {
        foreach (string channel in channels)
        {
            session.Execute("INSERT INTO deliveries (id, channel, home, due_ms) VALUES ($1, $2, $3, 0)", alarm.Id, channel, alarm.Home);
        }
    }

    /// <summary>Schema version 2 kept one row for all of a kind's recipients. Each of them gets a copy, sent or not.</summary>
    public static void ShareOut(Session session, string kind, IEnumerable<string> channels)
    {
        foreach (string channel in channels)
        {
            session.Execute(
                """
                INSERT INTO deliveries (id, channel, home, due_ms, sent_ms) SELECT id, $1, home, 0, sent_ms FROM deliveries
                WHERE channel = $2
                ON CONFLICT DO NOTHING
                """,
                channel,
                kind);
        }

        session.Execute("DELETE FROM deliveries WHERE channel = $1", kind);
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

    public static bool AnyOfRetired(Session session, string channel) =>
        session.Number($"SELECT 1 FROM deliveries WHERE {OfRetired} LIMIT 1", channel) is not null;

    public static int DropRetired(Session session, string channel) => session.Execute($"DELETE FROM deliveries WHERE {OfRetired}", channel);

    /// <summary>
    /// The homes take turns, from the one after <paramref name="lastHome"/>, so that one with many alarms holds up no other. Within a
    /// home those that were never tried come first, so that one that is always refused holds up none either.
    /// </summary>
    public static List<DueDelivery> Due(Session session, string channel, long nowMs, string lastHome, int most) =>
    [
        .. session.Read<DueDelivery>(
            $"""
            SELECT d.id, d.home, a.raised_ms, d.attempts FROM deliveries d JOIN alarms a ON a.id = d.id
            WHERE {Unsent} AND NOT {IsPutOff} ORDER BY d.home <= $3, d.home, due_ms, a.raised_ms, a.id LIMIT $4
            """,
            channel,
            nowMs,
            lastHome,
            most),
    ];

    /// <summary>Whether an attempt is under way on some instance, or waits to be repeated.</summary>
    public static bool AnyPutOff(Session session, string channel, long nowMs) =>
        session.Number($"SELECT 1 FROM deliveries WHERE {Unsent} AND {IsPutOff} LIMIT 1", channel, nowMs) is not null;

    public static long? LastSentMs(Session session, string channel, long nowMs) =>
        session.Number($"SELECT max(sent_ms) FROM deliveries WHERE channel = $1 AND sent_ms <= {Horizon}", channel, nowMs);

    public static void Begin(Session session, string channel, string id, long untilMs) => session.Execute(
        $"UPDATE deliveries SET due_ms = $3, attempts = attempts + 1 WHERE {Unsent} AND id = $2", channel, id, untilMs);

    public static void Failed(Session session, string channel, string id, long nowMs, long pauseMs, string failure) => session.Execute(
        $"""
        UPDATE deliveries SET due_ms = $4, failure = $5, first_failed_ms = CASE WHEN first_failed_ms <= $3 THEN first_failed_ms ELSE $3 END
        WHERE {Unsent} AND id = $2
        """,
        channel,
        id,
        nowMs,
        nowMs + pauseMs,
        failure);

    public static void Sent(Session session, string channel, string id, long nowMs) =>
        session.Execute($"UPDATE deliveries SET sent_ms = $3, failure = NULL WHERE {Unsent} AND id = $2", channel, id, nowMs);

    public static List<Backlog> Backlogs(Session session, IEnumerable<string> channels) =>
    [
        .. channels.SelectMany(channel => session.Read<Backlog>(
            $"""
            SELECT $1 AS channel, count(*) AS count, min(a.raised_ms) AS oldest_ms, min(d.first_failed_ms) AS first_failed_ms,
                (SELECT failure FROM deliveries WHERE {Unsent} AND failure IS NOT NULL ORDER BY due_ms DESC LIMIT 1) AS failure
            FROM deliveries d JOIN alarms a ON a.id = d.id WHERE {Unsent}
            """,
            channel)),
    ];
}
