using System.Globalization;
using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Server.Alarms;
using NodaTime;

namespace Gait.Server.Pages.Shared;

/// <summary>An alarm in full, with its times in its home's zone.</summary>
internal sealed record AlarmCard(Alarm Alarm, DateTimeZone Zone)
{
    private const string Withdrawn = "overtaken by later walks or a corrected record, as the report shows";

    public bool CanBeAcknowledged => Alarm is { Acknowledged: null } and not { History: true, Ended: not null };

    public IEnumerable<string> Facts => new[]
    {
        Alarm.History ? $"Found in the earlier record for {Wording.InWords(Alarm.Day)}, and not sent" : $"Raised {Time(Alarm.Raised)}",
        Alarm.Ended is not { } ended ? null : Alarm is { Cause.Topic: Topic.Resident, Latest: null } ? Withdrawn : $"ended {Time(ended)}",
        Alarm.Acknowledged is { } seen ? $"acknowledged {Time(seen)}{(Alarm.AcknowledgedBy is { } user ? $" by {user}" : "")}" : null,
    }.OfType<string>();

    private string Time(Instant time) => time.InZone(Zone).ToString("'on' d MMMM uuuu, HH:mm x", CultureInfo.InvariantCulture);
}
