using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Model.Conditions;
using Gait.Model.Messages;
using Gait.Model.Time;
using Gait.Server.Collecting;

namespace Gait.Server.Fleet;

/// <summary>The conditions that follow from a gateway's last report, and from when it and its walks were last heard.</summary>
internal static class GatewayFaults
{
    /// <summary>Four health reports missed. With the wait after an outage, a silent home is still raised within the hour.</summary>
    public const long SilentMs = 40 * 60_000;

    /// <summary>For a home whose habits are not known. It is longer than a weekend away.</summary>
    private const double HoursWithoutWalk = 72;

    private const double MostHoursWithoutWalk = 7 * 24;

    /// <param name="status">The home, without its conditions.</param>
    /// <param name="health">Its gateway's last report.</param>
    /// <param name="lineSinceMs">When its gateway was first heard to have a line.</param>
    /// <param name="unusualHours">Gives the hours without a walk that are unusual in this home. It is asked only after a long wait.</param>
    /// <param name="nowMs">The time.</param>
    public static IEnumerable<Condition> Of(HomeStatus status, Health? health, long? lineSinceMs, Func<double?> unusualHours, long nowMs)
    {
        long reportedMs = Math.Min(status.HeardUtcMs ?? status.LastWalk?.ToUnixTimeMilliseconds() ?? nowMs, nowMs);
        return Silences(status, health, lineSinceMs, unusualHours, nowMs)
            .Concat(Sensors(status, health, nowMs).Concat(Records(status)).Select(condition => condition with { FoundUtcMs = reportedMs }));
    }

    private static IEnumerable<Condition> Silences(HomeStatus status, Health? health, long? lineSinceMs, Func<double?> unusualHours,
        long nowMs)
    {
        if (status is { State: GatewayState.Unknown, LastWalk: null })
        {
            yield return new Condition(Catalogue.NeverReported) { Brief = "never reported" };
        }

        if (status is { State: GatewayState.Offline or GatewayState.Quiet, HeardUtcMs: { } heardMs })
        {
            yield return new Condition(Catalogue.GatewaySilent)
            {
                FromUtcMs = heardMs,
                FoundUtcMs = heardMs + SilentMs,
                Brief = status.State == GatewayState.Offline ? "offline" : "no health reports",
                Evidence = $"The gateway has not been heard since {Wording.InWords(heardMs)}.",
            };
        }

        // Walks may be waiting in the gateway, which is a reason not to raise this alarm, but none to end it.
        bool counts = (status.State is GatewayState.Online or GatewayState.Unknown && status.Walks.Backlog == 0)
            || status.Alarms.Any(alarm => alarm.Cause == Catalogue.NoWalks);
        long? measuringSinceMs = health?.Line is null ? null : new[] { lineSinceMs, status.HeardUtcMs - (1000 * health.UptimeS) }.Min();
        if ((status.LastWalk?.ToUnixTimeMilliseconds() ?? measuringSinceMs) is { } sinceMs && counts
            && Math.Max(sinceMs, status.Stay?.UntilUtcMs ?? 0) is var waitingSinceMs
            && nowMs - waitingSinceMs >= Absences.LeastHours * LocalCalendar.HourMs
            && waitingSinceMs
                + (long)(Math.Min(MostHoursWithoutWalk, unusualHours() ?? HoursWithoutWalk) * LocalCalendar.HourMs) is var foundMs
            && foundMs <= nowMs)
        {
            yield return status.LastWalk is null
                ? new Condition(Catalogue.NoWalks)
                {
                    Brief = "no walk yet",
                    Evidence = $"The gateway has had a line since {Wording.InWords(sinceMs)}, and has never measured a walk.",
                    Cure = "Unless nobody is at home, run `gait check` and walk under the line.",
                }
                : new Condition(Catalogue.NoWalks)
                {
                    FromUtcMs = sinceMs,
                    FoundUtcMs = foundMs,
                    Brief = "no walks",
                    Evidence = $"No walk has been measured since {Wording.InWords(sinceMs)}, which is unusually long for this home.",
                };
        }
    }

    private static IEnumerable<Condition> Sensors(HomeStatus status, Health? health, long nowMs)
    {
        // The collector's own count of what is lost says more than the gateway's alert.
        bool isCounted = status.Walks.Lost + status.Batches.Lost > 0;
        IEnumerable<Condition> alerts = status.Alerts.Select(Condition.Of)
            .Where(alert => alert.Kind != Catalogue.RecordsLost || !isCounted)
            .Select(alert => alert.Kind == Catalogue.UpdateRolledBack && status.Update?.RolledBack is { } why
                ? alert with { Brief = $"{alert.Brief} ({why})" } : alert);
        IEnumerable<Condition> unheard = health is null ? [] :
            from sensor in health.SensorAgesS
            where (sensor.Value ?? health.UptimeS) >= LatestReports.SensorSilentS
            select new Condition(Catalogue.SensorSilent) { Sensor = sensor.Key };

        // After a stay, the sensors have a day in which to be heard again.
        bool wasEmpty = status.Stay?.UntilUtcMs > nowMs - LocalCalendar.DayMs;
        return alerts.Distinct().Concat(unheard).Where(condition => !(wasEmpty && condition.Kind.ComesOfEmptyHome));
    }

    private static IEnumerable<Condition> Records(HomeStatus status)
    {
        (ConditionKind Kind, long Walks, long Batches)[] counts =
        [
            (Catalogue.Backlog, status.Walks.Backlog, status.Batches.Backlog),
            (Catalogue.Missing, status.Walks.Missing, status.Batches.Missing),
            (Catalogue.Lost, status.Walks.Lost, status.Batches.Lost),
        ];
        foreach ((ConditionKind kind, long walks, long batches) in counts.Where(count => count.Walks + count.Batches > 0))
        {
            string?[] amounts =
                [walks > 0 ? Wording.Count(walks, "walk") : null, batches > 0 ? $"{Wording.Count(batches, "message")} of firings" : null];
            string amount = Wording.List([.. amounts.OfType<string>()]);
            yield return new Condition(kind)
            {
                Count = walks + batches,
                Brief = $"{kind.Name}: {amount}",
                Evidence = $"{kind.Meaning[..^1]}: in all {amount}.",
            };
        }

        if (status.SetAside > 0)
        {
            yield return new Condition(Catalogue.SetAside) { Brief = $"set aside: {Wording.Count(status.SetAside, "message")}" };
        }
    }
}
