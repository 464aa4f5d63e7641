using System.Data.Common;
using Gait.Analysis.Common;
using Gait.Data.Storage.Engines;
using NodaTime;
using NodaTime.Text;

namespace Gait.Server.Alarms;

internal static class AlarmTable
{
    public const string Columns =
        "a.id, a.home, a.kind, a.raised_ms, a.summary, a.day, a.subject, a.history, a.ended_ms, a.acknowledged_ms, a.acknowledged_by, a.note";

    /// <summary>Newest first.</summary>
    public static List<Alarm> All(Session session) => Where(session, "1 = 1");

    public static List<Alarm> Of(Session session, string home) => Where(session, "home = $1", home);

    public static Alarm? Find(Session session, string id) => Where(session, "id = $1", id).SingleOrDefault();

    /// <summary>Those that wait for someone, and those whose cause the status still shows.</summary>
    public static List<Alarm> Current(Session session) => Where(
        session,
        $"ended_ms IS NULL AND (acknowledged_ms IS NULL OR subject LIKE '{Subjects.Standing}%') OR subject LIKE '{Subjects.Lost}%'");

    public static void Insert(Session session, Alarm alarm) => session.Execute(
        "INSERT INTO alarms (id, home, kind, subject, day, raised_ms, summary, history, ended_ms) "
        + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
        alarm.Id,
        alarm.Home,
        alarm.Kind,
        alarm.Subject,
        Wording.Iso(alarm.Day),
        alarm.Raised.ToUnixTimeMilliseconds(),
        alarm.Summary,
        alarm.History ? 1 : 0,
        alarm.Ended?.ToUnixTimeMilliseconds());

    public static void SetEnded(Session session, string id, long? endedMs) =>
        session.Execute("UPDATE alarms SET ended_ms = $2 WHERE id = $1", id, endedMs);

    /// <summary>Returns false when somebody has acknowledged it already. Their note stays.</summary>
    public static bool Acknowledge(Session session, string id, long nowMs, string? user, string note) => session.Execute(
        "UPDATE alarms SET acknowledged_ms = $2, acknowledged_by = $3, note = $4 WHERE id = $1 AND acknowledged_ms IS NULL",
        id,
        nowMs,
        user,
        note) > 0;

    public static Alarm Read(DbDataReader row) => new(
        row.GetString(0),
        row.GetString(1),
        row.GetString(2),
        Instant.FromUnixTimeSeconds(row.GetInt64(3) / 1000),
        row.GetString(4),
        LocalDatePattern.Iso.Parse(row.GetString(5)).Value)
    {
        Subject = row.GetString(6),
        History = row.GetInt32(7) != 0,
        Ended = row.InstantOrNull(8),
        Acknowledged = row.InstantOrNull(9),
        AcknowledgedBy = row.TextOrNull(10),
        Note = row.TextOrNull(11),
    };

    private static List<Alarm> Where(Session session, string condition, params object[] values) =>
        [.. session.Query($"SELECT {Columns} FROM alarms a WHERE {condition} ORDER BY day DESC, raised_ms DESC, id", Read, values)];
}
