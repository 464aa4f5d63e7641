using System.Globalization;
using Gait.Analysis.Common;
using Gait.Model.Messages;
using Gait.Model.Time;
using Gait.Server.Fleet;
using NodaTime;

namespace Gait.Server.Alarms;

/// <summary>The step from a home's status to its alarms.</summary>
internal static class StatusConcerns
{
    /// <summary>Four health reports missed. With the wait after an outage, a silent home is still raised within the hour.</summary>
    public const long SilentMs = 40 * 60_000;

    /// <summary>Longer than a weekend away.</summary>
    private const int DaysWithoutWalks = 3;

    /// <param name="status">The home.</param>
    /// <param name="heardMs">When its gateway was last heard of; null if it never was.</param>
    /// <param name="lossMs">When it last lost a record, if that is known.</param>
    /// <param name="nowMs">The time.</param>
    /// <param name="current">Its alarms that have not ended.</param>
    public static IEnumerable<Concern> Of(HomeStatus status, long? heardMs, long? lossMs, long nowMs, IEnumerable<Alarm> current)
    {
        if (status.State == GatewayState.Imported)
        {
            yield break;
        }

        foreach (Concern silence in Silences(status, heardMs, nowMs, current))
        {
            yield return silence;
        }

        long reportedMs = Math.Min(heardMs ?? nowMs, nowMs);
        long lost = status.Walks.Lost + status.Batches.Lost;
        foreach (Alert alert in status.Alerts.Distinct().Where(alert => alert.Name != AlertNames.RecordsLost || lost == 0))
        {
            AlertAdvice advice = AlertGuide.Of(alert);
            string summary = advice == AlertGuide.Unknown ? $"The gateway reports {alert}. {advice.Text}" : advice.Text;
            string kind = alert.Name == AlertNames.RecordsLost ? AlarmKind.RecordsLost : AlarmKind.Equipment;
            yield return new Concern(kind, Subjects.Of(alert), reportedMs, summary);
        }

        // The rest of the collector's findings need no decision, and show on the pages.
        foreach (Finding finding in status.Findings.Where(finding => finding.IsUrgent).DistinctBy(finding => finding.Kind))
        {
            string summary = $"The collector reports {finding.Text}. {finding.Advice}";
            yield return new Concern(AlarmKind.Equipment, $"{Subjects.Standing}{finding.Kind}", reportedMs, summary);
        }

        if (lost > 0)
        {
            string?[] amounts =
            [
                status.Walks.Lost > 0 ? Wording.Count(status.Walks.Lost, "walk") : null,
                status.Batches.Lost > 0 ? $"{Wording.Count(status.Batches.Lost, "message")} of firings" : null,
            ];
            string summary = $"Records are lost beyond recovery: in all {Wording.List([.. amounts.OfType<string>()])}.";
            yield return new Concern(AlarmKind.RecordsLost, $"{Subjects.Lost}{lost}", Math.Min(lossMs ?? nowMs, reportedMs), summary);
        }
    }

    /// <summary>"30 May 2026, 07:10 UTC".</summary>
    public static string InWords(long utcMs) =>
        Instant.FromUnixTimeMilliseconds(utcMs).ToString("d MMMM uuuu, HH:mm 'UTC'", CultureInfo.InvariantCulture);

    private static IEnumerable<Concern> Silences(HomeStatus status, long? heardMs, long nowMs, IEnumerable<Alarm> current)
    {
        bool unheard = nowMs - heardMs >= SilentMs;
        if (unheard && heardMs is { } heard)
        {
            string summary = $"The gateway has not been heard since {InWords(heard)}. Check its power and the home's network.";
            yield return new Concern(AlarmKind.Silent, Subjects.Gateway, heard + SilentMs, summary);
        }

        // Walks may be waiting in the gateway, which is a reason not to raise this alarm, but none to end it.
        bool counts = (!unheard && status.Walks.Backlog == 0) || current.Any(alarm => alarm.Subject == Subjects.Walks);
        const long WithoutWalksMs = DaysWithoutWalks * LocalCalendar.DayMs;
        if (status.LastWalk?.ToUnixTimeMilliseconds() is { } walk && nowMs - walk >= WithoutWalksMs && counts)
        {
            string summary = $"No walk has been measured since {InWords(walk)}. Find out whether the resident is away.";
            yield return new Concern(AlarmKind.Silent, Subjects.Walks, walk + WithoutWalksMs, summary);
        }
    }
}
