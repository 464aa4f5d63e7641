using Gait.Analysis.Common;
using Gait.Data.Storage.Engines;
using Gait.Model.Messages;
using Gait.Model.Time;
using Gait.Server.Delivering;
using NodaTime;

namespace Gait.Server.Alarms;

/// <summary>
/// Sets concerns against one home's stored alarms, so that each is stored once, together with its duty to be sent. It lives within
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

    /// <summary>Late walks, or visits found with hindsight, can move the day on which the same change is found.</summary>
    private const int DriftDays = 14;

    /// <summary>A change at the edge of what can be found may be gone one day and back the next.</summary>
    private const int WaverDays = 3;

    /// <summary>The gateway may name a fault a little before the day that the analysis gives it.</summary>
    private const int ReportedEarlyDays = 3;

    private readonly List<Alarm> _stored = AlarmTable.Of(session, home);
    private readonly LocalCalendar _calendar = new(zone);
    private readonly long _nowMs = nowMs;

    /// <summary>The alarms that this ledger has stored and that are to be sent.</summary>
    public List<Alarm> Raised { get; } = [];

    public List<Alarm> Unended() => _stored.FindAll(alarm => alarm.Ended is null);

    /// <summary>Takes all that the analysis finds in the home's whole record. An alarm that it does not find again has ended.</summary>
    public void NoteEvents(IReadOnlyList<Concern> concerns)
    {
        // Nearest pairs first, and each alarm for one concern only: a second slowing a week after the first is news.
        var pairs =
            from concern in concerns
            from alarm in _stored
            let days = Math.Abs(Period.DaysBetween(alarm.Day, DayOf(concern)))
            where IsOf(alarm, concern) && days <= DriftDays && !EndedBefore(alarm, DayOf(concern).PlusDays(-WaverDays))
            orderby days
            select (concern, alarm);
        HashSet<Concern> known = [];
        HashSet<Alarm> taken = [];
        foreach ((Concern concern, Alarm alarm) in pairs.Where(pair => !known.Contains(pair.concern) && !taken.Contains(pair.alarm)))
        {
            known.Add(concern);
            taken.Add(alarm);
            if (concern.Over != alarm.Ended.HasValue)
            {
                AlarmTable.SetEnded(session, alarm.Id, concern.Over ? _nowMs : null);
            }
        }

        foreach (Alarm alarm in _stored.Except(taken).Where(alarm => alarm.Ended is null && Subjects.IsAnalysed(alarm.Subject)))
        {
            AlarmTable.SetEnded(session, alarm.Id, _nowMs);
        }

        foreach (Concern concern in concerns.Except(known).Where(concern => !WasReported(concern)))
        {
            Raise(concern);
        }
    }

    /// <summary>Takes all that the status shows at this moment. An alarm whose cause is not among them has ended.</summary>
    public void NoteStanding(IReadOnlyList<Concern> concerns)
    {
        foreach (Alarm alarm in _stored.Where(alarm => IsStanding(alarm) && !concerns.Any(concern => IsOf(alarm, concern))))
        {
            AlarmTable.SetEnded(session, alarm.Id, _nowMs);
        }

        foreach (Concern concern in concerns.Where(concern => IsNews(concern, _stored, _nowMs)))
        {
            // A fault that comes and goes is one fault. Silence is told every time, since the last one may be for good.
            Alarm? lately = _stored.Find(alarm => IsOf(alarm, concern) && alarm.Ended > Ago(_nowMs, days: 1));
            if (lately is not null && concern.Kind != AlarmKind.Silent)
            {
                AlarmTable.SetEnded(session, lately.Id, null);
            }
            else
            {
                Raise(concern);
            }
        }
    }

    /// <summary>Whether <see cref="NoteStanding"/> would have anything to do. Most homes need no transaction.</summary>
    public static bool Differs(IReadOnlyList<Concern> concerns, IEnumerable<Alarm> current, long nowMs) =>
        concerns.Any(concern => IsNews(concern, current, nowMs))
        || current.Any(alarm => IsStanding(alarm) && !concerns.Any(concern => IsOf(alarm, concern)));

    private static bool IsOf(Alarm alarm, Concern concern) => alarm.Kind == concern.Kind && alarm.Subject == concern.Subject;

    private static bool IsStanding(Alarm alarm) => alarm.Ended is null && Subjects.IsStanding(alarm.Subject);

    // A count of lost records stays for good, so it is news only when it has grown, and at most once a day.
    private static bool IsNews(Concern concern, IEnumerable<Alarm> stored, long nowMs) =>
        Subjects.LostCount(concern.Subject) is > 0 and var lost
            ? !stored.Any(alarm => Subjects.LostCount(alarm.Subject) is > 0 and var told
                && (told >= lost || (!alarm.History && alarm.Raised > Ago(nowMs, days: 1))))
            : !stored.Any(alarm => IsStanding(alarm) && IsOf(alarm, concern));

    private static Instant Ago(long nowMs, int days) => Instant.FromUnixTimeMilliseconds(nowMs - (days * LocalCalendar.DayMs));

    private LocalDate DayOf(Concern concern) => _calendar.DateOf(concern.AtUtcMs);

    private bool EndedBefore(Alarm alarm, LocalDate day) => alarm.Ended?.InZone(zone).Date < day;

    private bool WasReported(Concern concern) =>
        _stored.Any(alarm => alarm.Subject == concern.ReportedAs && !EndedBefore(alarm, DayOf(concern).PlusDays(-ReportedEarlyDays)));

    private void Raise(Concern concern)
    {
        LocalDate day = DayOf(concern);
        int earlier = _stored.Count(alarm => alarm.Kind == concern.Kind && alarm.Day == day);
        string id = $"{home}/{concern.Kind}/{Wording.Iso(day)}{(earlier == 0 ? "" : $"/{earlier + 1}")}";
        var now = Instant.FromUnixTimeMilliseconds(_nowMs);
        bool history = day < _calendar.DateOf(watchedSinceMs).PlusDays(-NewsDays);
        string remark = concern.Over && !history ? Alarm.EndedSince : Doubt(concern);
        var raised = new Alarm(id, home, concern.Kind, now, concern.Summary + remark, day)
        {
            Subject = concern.Subject,
            History = history,
            Ended = concern.Over ? now : null,
        };
        AlarmTable.Insert(session, raised);
        _stored.Add(raised);
        if (!raised.History)
        {
            DeliveryTable.Queue(session, raised, channels);
            Raised.Add(raised);
        }
    }

    private string Doubt(Concern concern) =>
        AlarmKind.IsAboutResident(concern.Kind)
        && _stored.Where(IsStanding).Select(alarm => Subjects.AlertOf(alarm.Subject)).OfType<Alert>()
            .FirstOrDefault(alert => AlertGuide.Of(alert).SkewsSpeed) is { } skewing
            ? $" The cause may be the equipment: the gateway reports {skewing}."
            : "";
}
