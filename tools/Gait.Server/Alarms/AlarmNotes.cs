using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Text;
using NodaTime;

namespace Gait.Server.Alarms;

/// <summary>A note on an alarm. These properties are its JSON in /api/alarms.</summary>
/// <param name="Time">When it was written.</param>
/// <param name="By">Null for a note from before there were logins.</param>
/// <param name="Text">What it says.</param>
internal sealed record AlarmNote(Instant Time, string? By, string Text);

/// <summary>What people add to an alarm as they work through it. Each call records itself, within its caller's transaction.</summary>
internal static class AlarmNotes
{
    public const int Longest = 2000;

    /// <summary>What an alarm can turn out to be. The words are stored, so they must never change.</summary>
    public static readonly (string Word, string Label)[] Outcomes =
    [
        ("health", "A change in the person's health"),
        ("circumstances", "Absence, company or a change in the home"),
        ("equipment", "A fault of the equipment"),
        ("nothing", "Nothing was found"),
    ];

    public static string? LabelOf(string? outcome) => Array.Find(Outcomes, known => known.Word == outcome).Label;

    /// <summary>The notes on these alarms, by the alarm's id and oldest first.</summary>
    public static ILookup<string, AlarmNote> Of(Session session, IEnumerable<Alarm> alarms) => session
        .ReadAmong<(string Alarm, long TimeMs, string? Who, string Note)>(
            $"SELECT alarm, time_ms, who, note FROM alarm_notes WHERE alarm {{keys}} ORDER BY time_ms, {session.RowId}",
            [.. alarms.Where(alarm => alarm.Note is { Length: > 0 }).Select(alarm => alarm.Id)])
        .ToLookup(row => row.Alarm, row => new AlarmNote(Instant.FromUnixTimeMilliseconds(row.TimeMs), row.Who, row.Note));

    public static void Add(Session session, Alarm alarm, string who, long nowMs, string text)
    {
        if (text.Length > Longest)
        {
            throw new BadInputException($"A note may have {Longest} characters.");
        }

        session.Execute("INSERT INTO alarm_notes VALUES ($1, $2, $3, $4, $5)", alarm.Id, alarm.Home, nowMs, who, text);
        session.Execute("UPDATE alarms SET note = $2 WHERE id = $1", alarm.Id, text);
        session.Audit(who, alarm.Home, $"Added a note to the alarm {alarm.Id}.");
    }

    /// <summary>Null takes the outcome back.</summary>
    public static void SetOutcome(Session session, Alarm alarm, string who, string? outcome)
    {
        if (outcome is not null && LabelOf(outcome) is null)
        {
            throw new BadInputException($"{Excerpt.Of(outcome)} is no outcome.");
        }

        session.Execute("UPDATE alarms SET outcome = $2 WHERE id = $1", alarm.Id, outcome);
        session.Audit(who, alarm.Home, $"Set the outcome of the alarm {alarm.Id} to \"{LabelOf(outcome) ?? "Not known yet"}\".");
    }

    /// <summary>Whoever was first stays the one who acknowledged it.</summary>
    public static void Acknowledge(Session session, Alarm alarm, string who, long nowMs)
    {
        const string Update = "UPDATE alarms SET acknowledged_ms = $2, acknowledged_by = $3 WHERE id = $1 AND acknowledged_ms IS NULL";
        if (session.Execute(Update, alarm.Id, nowMs, who) > 0)
        {
            session.Audit(who, alarm.Home, $"Acknowledged the alarm {alarm.Id}.");
        }
    }
}
