using Gait.Analysis.Common;
using Gait.Data.Storage.Engines;
using Gait.Model.Conditions;
using NodaTime;
using NodaTime.Text;

namespace Gait.Server.Alarms;

internal static class AlarmTable
{
    /// <summary>Newest first.</summary>
    public static List<Alarm> All(Session session) => Where(session, "1 = 1");

    public static List<Alarm> Of(Session session, string home) => Where(session, "home = $1", home);

    public static Alarm? Find(Session session, string id) => Where(session, "id = $1", id).SingleOrDefault();

    /// <summary>Those that have not ended, acknowledged or not.</summary>
    public static List<Alarm> Current(Session session) => Where(session, "ended_ms IS NULL");

    public static void Insert(Session session, Alarm alarm) => session.Execute(
        "INSERT INTO alarms (id, home, kind, cause, subject, resident, records, analysed, day, raised_ms, summary, history, ended_ms) "
        + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)",
        alarm.Id,
        alarm.Home,
        alarm.Kind,
        alarm.Cause.Name,
        alarm.Sensor ?? "",
        alarm.Resident,
        alarm.Records,
        alarm.IsAnalysed ? 1 : 0,
        Wording.Iso(alarm.Day),
        alarm.Raised.ToUnixTimeMilliseconds(),
        alarm.Summary,
        alarm.History ? 1 : 0,
        alarm.Ended?.ToUnixTimeMilliseconds());

    public static void SetEnded(Session session, string id, long? endedMs) =>
        session.Execute("UPDATE alarms SET ended_ms = $2 WHERE id = $1", id, endedMs);

    public static void SetLatest(Session session, string id, string? latest) =>
        session.Execute("UPDATE alarms SET latest = $2 WHERE id = $1", id, latest);

    /// <summary>A part of those that meet a condition in SQL, newest first.</summary>
    public static List<Alarm> Some(Session session, string condition, object[] values, int skip, int take) =>
    [
        .. session.Read<Row>(
            $"""
            SELECT id, home, kind, cause, subject, resident, records, analysed, day, raised_ms, summary, latest, history,
                   ended_ms, acknowledged_ms, acknowledged_by, note, outcome
            FROM alarms WHERE {condition} ORDER BY day DESC, raised_ms DESC, id LIMIT {take} OFFSET {skip}
            """,
            values).Select(row => row.ToAlarm()),
    ];

    private static List<Alarm> Where(Session session, string condition, params object[] values) =>
        Some(session, condition, values, skip: 0, take: int.MaxValue);

    private sealed record Row(
        string Id, string Home, string Kind, string Cause, string Subject, string? Resident, long Records, bool Analysed, string Day, long RaisedMs,
        string Summary, string? Latest, bool History, Instant? EndedMs, Instant? AcknowledgedMs, string? AcknowledgedBy, string? Note,
        string? Outcome)
    {
        public Alarm ToAlarm() => new(Id, Home, Kind, Instant.FromUnixTimeSeconds(RaisedMs / 1000), Summary, LocalDatePattern.Iso.Parse(Day).Value)
        {
            Cause = Catalogue.Named(Cause) ?? Catalogue.UnknownAlert,
            Sensor = Subject.Length == 0 || Catalogue.Named(Cause) is null ? null : Subject,
            Resident = Resident,
            Records = Records,
            IsAnalysed = Analysed,
            Latest = Latest,
            History = History,
            Ended = EndedMs,
            Acknowledged = AcknowledgedMs,
            AcknowledgedBy = AcknowledgedBy,
            Note = Note,
            Outcome = Outcome,
        };
    }
}
