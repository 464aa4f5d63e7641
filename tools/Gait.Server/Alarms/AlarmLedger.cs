using Gait.Analysis.Common;
using Gait.Data.Storage.Engines;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Delivering;
using NodaTime;

namespace Gait.Server.Alarms;

/// <summary>
/// Sets conditions against one home's stored alarms, so that each is stored once, together with its duty to be sent. It lives within
/// one <see cref="ServiceState.InTurn"/>.
/// </summary>
/// <param name="session">In the transaction.</param>
/// <param name="home">The home's name.</param>
/// <param name="zone">Gives the alarms' days.</param>
/// <param name="watchedSinceMs">When the home was first watched.</param>
/// <param name="nowMs">The time.</param>
/// <param name="channels">The ways in which a new alarm is to be sent.</param>
internal sealed class AlarmLedger(Session session, string home, DateTimeZone zone, long watchedSinceMs, long nowMs, string[] channels)
{
    /// <summary>What lay further back than this when the home was first watched is history.</summary>
    public const int NewsDays = 14;

    /// <summary>A change in walking that still stands is news for longer, since people can still act on it.</summary>
    private const int StandingNewsDays = 30;

    /// <summary>A change at the edge of what can be found may be gone one day and back the next.</summary>
    private const int WaverDays = 3;

    private readonly List<Alarm> _stored = AlarmTable.Of(session, home);
    private readonly LocalCalendar _calendar = new(zone);

    /// <summary>The alarms that this ledger has stored and that are to be sent.</summary>
    public List<Alarm> Raised { get; } = [];

    public List<Alarm> Unended() => _stored.FindAll(alarm => alarm.Ended is null);

    /// <summary>Whether <see cref="NoteStanding"/> would have anything to do. Most homes need no transaction.</summary>
    public static bool Differs(IReadOnlyList<Condition> conditions, IEnumerable<Alarm> current, long nowMs) =>
        conditions.Any(condition => IsNews(condition, current, nowMs)) || current.Any(alarm => HasLostItsCause(alarm, conditions));

    /// <summary>Takes all that the analysis finds in the home's whole record. An alarm that it does not find again has ended.</summary>
    /// <param name="found">Standing or not.</param>
    /// <param name="analysedThroughMs">
    /// The last walk of the analysis before. What was long over by then, and is only now found by a better method, is history.
    /// </param>
    public void NoteAnalysed(IEnumerable<Condition> found, long? analysedThroughMs = null)
    {
        Condition[] conditions = [.. found.Where(condition => condition.Kind.Alarm is not null)];

        // Nearest pairs first, and each alarm for one condition only: a second slowing a week after the first is news.
        var pairs =
            from condition in conditions
            from alarm in _stored
            where alarm.IsAbout(condition) && !(alarm.Ended?.InZone(zone).Date < DayOf(condition).PlusDays(-WaverDays))
            orderby Math.Abs(Period.DaysBetween(alarm.Day, DayOf(condition)))
            select (condition, alarm);
        Dictionary<Condition, Alarm> known = [];
        HashSet<Alarm> taken = [];
        foreach ((Condition condition, Alarm alarm) in pairs
            .Where(pair => !known.ContainsKey(pair.condition) && !taken.Contains(pair.alarm)))
        {
            known.Add(condition, alarm);
            taken.Add(alarm);
        }

        // Where several alarms prove to be of one condition, the newest goes on. It is the one that people may not have acted on yet.
        foreach ((Condition condition, Alarm nearest) in known.Where(pair => pair.Value.IsAnalysed))
        {
            Alarm newest = _stored.Except(taken).Where(alarm => alarm is { Ended: null, IsAnalysed: true } && alarm.IsAbout(condition))
                .Prepend(nearest).MaxBy(alarm => alarm.Day)!;
            taken.Remove(nearest);
            taken.Add(newest);
            Update(newest, condition);
        }

        foreach (Alarm alarm in _stored.Except(taken).Where(alarm => alarm is { Ended: null, IsAnalysed: true }))
        {
            AlarmTable.SetEnded(session, alarm.Id, nowMs);
            AlarmTable.SetLatest(session, alarm.Id, null);
        }

        foreach (Condition condition in conditions.Except(known.Keys))
        {
            Raise(condition, isAnalysed: true, condition.Stands ? watchedSinceMs : Math.Max(watchedSinceMs, analysedThroughMs ?? 0));
        }
    }

    /// <summary>Takes all that the gateway and the collector show at this moment. An alarm whose cause is not among them has ended.</summary>
    public void NoteStanding(IReadOnlyList<Condition> conditions)
    {
        foreach (Alarm alarm in _stored.Where(alarm => HasLostItsCause(alarm, conditions)))
        {
            AlarmTable.SetEnded(session, alarm.Id, nowMs);
        }

        foreach (Condition condition in conditions.Where(condition => IsNews(condition, _stored, nowMs)))
        {
            // A fault that comes and goes is one fault. Silence is told every time, since the last one may be for good.
            Alarm? lately = _stored.Find(alarm => !alarm.IsAnalysed && IsOf(alarm, condition) && alarm.Ended > DayBefore(nowMs));
            if (lately is not null && condition.Kind.Alarm != AlarmKind.Silent)
            {
                AlarmTable.SetEnded(session, lately.Id, null);
            }
            else
            {
                Raise(condition, isAnalysed: false, watchedSinceMs);
            }
        }
    }

    private static bool IsOf(Alarm alarm, Condition condition) => alarm.Cause == condition.Kind && alarm.Sensor == condition.Sensor;

    // A count of lost records stays for good, so its alarm never ends.
    private static bool HasLostItsCause(Alarm alarm, IReadOnlyList<Condition> conditions) =>
        alarm is { Ended: null, IsAnalysed: false, Records: 0 } && !conditions.Any(condition => IsOf(alarm, condition));

    // A count is news only when it has grown, and at most once a day.
    private static bool IsNews(Condition condition, IEnumerable<Alarm> stored, long nowMs) =>
        condition.Kind.Alarm is not null && !(condition.FoundUtcMs > nowMs) && !stored.Any(alarm => alarm.Ended is null && IsOf(alarm, condition)
            && (alarm.Records >= condition.Count || (!alarm.History && alarm.Raised > DayBefore(nowMs))));

    private static Instant DayBefore(long utcMs) => Instant.FromUnixTimeMilliseconds(utcMs - LocalCalendar.DayMs);

    // What to ask a person is on the alarm's card, and would bury the news in a message.
    private static string Summary(Condition condition) => condition.Kind.Topic == Topic.Resident ? condition.Evidence : condition.Text;

    private LocalDate DayOf(Condition condition) => _calendar.DateOf(condition.FoundUtcMs ?? condition.FromUtcMs ?? nowMs);

    private void Update(Alarm alarm, Condition condition)
    {
        if (condition.Stands == alarm.Ended.HasValue)
        {
            AlarmTable.SetEnded(session, alarm.Id, condition.Stands ? null : nowMs);
        }

        string? latest = alarm.Summary.StartsWith(condition.Evidence, StringComparison.Ordinal) ? null : condition.Evidence;
        if (latest != alarm.Latest)
        {
            AlarmTable.SetLatest(session, alarm.Id, latest);
        }
    }

    private void Raise(Condition condition, bool isAnalysed, long knownThroughMs)
    {
        (LocalDate day, string kind) = (DayOf(condition), condition.Kind.Alarm!);
        int earlier = _stored.Count(alarm => alarm.Kind == kind && alarm.Day == day);
        string id = $"{home}/{kind}/{Wording.Iso(day)}{(earlier == 0 ? "" : $"/{earlier + 1}")}";
        var now = Instant.FromUnixTimeMilliseconds(nowMs);
        int newsDays = condition is { Stands: true, Kind.Topic: Topic.Resident } ? StandingNewsDays : NewsDays;
        bool history = day < _calendar.DateOf(knownThroughMs).PlusDays(-newsDays);
        string remark = !condition.Stands && !history ? Alarm.EndedSince : Doubt(condition);
        var raised = new Alarm(id, home, kind, now, Summary(condition) + remark, day)
        {
            Cause = condition.Kind,
            Sensor = condition.Sensor,
            Resident = condition.Resident,
            Records = condition.Count,
            IsAnalysed = isAnalysed,
            History = history,
            Ended = condition.Stands ? null : now,
        };
        AlarmTable.Insert(session, raised);
        _stored.Add(raised);
        if (!raised.History)
        {
            DeliveryTable.Queue(session, raised, channels);
            Raised.Add(raised);
        }
    }

    private string Doubt(Condition condition) =>
        condition.Kind.Topic == Topic.Resident && _stored.Find(alarm => alarm is { Ended: null, IsAnalysed: false, Cause.SkewsSpeed: true }) is { } skewing
            ? $" The cause may be the equipment: the gateway reports {skewing.Cause.Name}."
            : "";
}
