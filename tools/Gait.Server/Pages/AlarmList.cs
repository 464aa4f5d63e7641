using System.Globalization;
using Gait.Analysis.Common;
using Gait.Server.Alarms;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>Alarms in full, each with its form or its note.</summary>
internal sealed class AlarmList(string formToken, DateTimeZone zone)
{
    public const int LongestNote = 2000;

    private const string Withdrawn = "overtaken by later walks or a corrected record, as the report shows";

    public static Markup Tag(Alarm alarm) =>
        Markup.Of($"""<b class="tag {(alarm.History || !alarm.Open ? "past" : alarm.Kind)}">{AlarmKind.Label(alarm.Kind)}</b>""");

    public Markup Of(IEnumerable<Alarm> alarms) => Markup.Of($"{alarms.Select(Item)}");

    private Markup Item(Alarm alarm)
    {
        string?[] facts =
        [
            alarm.History ? $"Found in the earlier record for {Wording.InWords(alarm.Day)}, and not sent" : $"Raised {Time(alarm.Raised)}",
            alarm.Ended is not { } ended ? null : AlarmKind.IsAboutResident(alarm.Kind) ? Withdrawn : $"ended {Time(ended)}",
            alarm.Acknowledged is { } seen ? $"acknowledged {Time(seen)}{(alarm.AcknowledgedBy is { } user ? $" by {user}" : "")}" : null,
        ];
        Markup answer = alarm switch
        {
            { History: true, Ended: not null, Acknowledged: null } => Markup.None,
            { Acknowledged: null } => Form(alarm),
            { Note.Length: > 0 } => Markup.Of($"""<p class="note">{alarm.Note}</p>"""),
            _ => Markup.None,
        };
        return Markup.Of(
            $"""
            <article class="alarm {(alarm.Open ? "open" : "")}">
            <p>{Tag(alarm)} {alarm.Summary}</p>
            <p class="aside">{string.Join(" · ", facts.OfType<string>())}</p>
            {answer}
            </article>

            """);
    }

    private Markup Form(Alarm alarm) => Markup.Of(
        $"""
        <form method="post" action="{Links.Acknowledge}">
        <input type="hidden" name="id" value="{alarm.Id}"><input type="hidden" name="token" value="{formToken}">
        <textarea name="note" rows="1" maxlength="{LongestNote}" aria-label="Note" placeholder="A note, such as what was done"></textarea>
        <button>Acknowledge</button>
        </form>
        """);

    private string Time(Instant time) => time.InZone(zone).ToString("'on' d MMMM uuuu, HH:mm x", CultureInfo.InvariantCulture);
}
