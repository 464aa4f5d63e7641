using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Server.Alarms;
using Microsoft.AspNetCore.WebUtilities;
using NodaTime;

namespace Gait.Server.Pages.Shared;

/// <summary>An alarm in full, with its times in its home's zone.</summary>
internal sealed record AlarmCard(Alarm Alarm, DateTimeZone Zone)
{
    private const string Withdrawn = "overtaken by later walks or a corrected record, as the report shows";
    private const int DaysShownBefore = 42;
    private const int DaysShownAfter = 14;

    /// <summary>Whether it stands in a list of several homes' alarms.</summary>
    public bool NamesHome { get; init; }

    /// <summary>The home's page for the weeks around the alarm.</summary>
    public string? DaysLink => Alarm.Home == Alarm.Fleet ? null : QueryHelpers.AddQueryString(
        Links.Home(Alarm.Home),
        new Dictionary<string, string?>
        {
            ["from"] = Wording.Iso(Alarm.Day.PlusDays(-DaysShownBefore)),
            ["to"] = Wording.Iso(Alarm.Day.PlusDays(DaysShownAfter)),
        });

    public bool CanBeAcknowledged => Alarm is { Acknowledged: null } and not { History: true, Ended: not null };

    public IEnumerable<string> Facts => new[]
    {
        Alarm.History ? $"Found in the earlier record for {Wording.InWords(Alarm.Day)}, and not sent" : $"Raised {Time(Alarm.Raised)}",
        Alarm.Ended is not { } ended ? null : Alarm is { Cause.Topic: Topic.Resident, Latest: null } ? Withdrawn : $"ended {Time(ended)}",
        Alarm.Acknowledged is { } seen ? $"acknowledged {Time(seen)}{(Alarm.AcknowledgedBy is { } user ? $" by {user}" : "")}" : null,
    }.OfType<string>();

    private string Time(Instant time) => $"on {Prose.Time(time, Zone)}";
}
