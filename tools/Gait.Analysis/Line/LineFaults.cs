using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Model.Records;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Line;

/// <summary>The faults of the line that need hindsight to find. Those that the gateway sees as they happen are its alerts.</summary>
internal static class LineFaults
{
    /// <summary>The latest walks by which the share without a speed is judged. Among so many, chance seldom makes a third look like half.</summary>
    private const int JudgedWalks = 100;

    /// <summary>All that the stored walks show, whether or not it still stands.</summary>
    public static Condition[] Of(Observations observations) =>
        [.. Dead(observations), .. SpacingFaults.Of(observations), .. LeftOut(observations), .. DirectionGap.Of(observations)];

    /// <summary>Each alert of the gateway once, with the times at which it was shown.</summary>
    public static IEnumerable<Condition> Alerts(Observations observations) =>
        observations.History.Alerts.GroupBy(stretch => stretch.Alert).Select(same => Raised(observations, [.. same]));

    private static IEnumerable<Condition> Dead(Observations observations) =>
        from failure in observations.Line.Events
        where failure.Kind == EquipmentEventKind.SensorFailed
        let back = observations.Line.Events.FirstOrDefault(later =>
            later.Kind == EquipmentEventKind.SensorBack && later.Sensor == failure.Sensor && later.Date >= failure.Date)
        select new Condition(observations.Home.HasWiredLine ? Catalogue.SensorUnplugged : Catalogue.LineSensorMissing)
        {
            Sensor = failure.Sensor,
            FromUtcMs = observations.Calendar.StartUtcMs(failure.Date),
            UntilUtcMs = back is null ? null : observations.Calendar.StartUtcMs(back.Date),
            Evidence = $"On {InWords(failure.Date)} {failure.Describe()}.{(back is null ? "" : $" It came back on {InWords(back.Date)}.")}",
        };

    private static IEnumerable<Condition> LeftOut(Observations observations)
    {
        if (observations.WalksAsStored.Count < JudgedWalks)
        {
            yield break;
        }

        UsableWalk first = observations.WalksAsStored[^JudgedWalks];
        int lost = observations.Line.LeftOut.Count(left => left.Walk.UtcMs >= first.UtcMs);
        if (2 * lost > JudgedWalks)
        {
            yield return new Condition(Catalogue.WalksLeftOut)
            {
                FromUtcMs = first.UtcMs,
                FoundUtcMs = observations.WalksAsStored[^1].UtcMs,
                Evidence = $"Of the {JudgedWalks} walks since {InWords(first.Date)}, {lost} gave no speed. "
                    + "Those that remain may be the slower ones, so the mean speed may read low.",
            };
        }
    }

    private static Condition Raised(Observations observations, RaisedAlert[] stretches)
    {
        string On(long utcMs) => InWords(observations.Calendar.DateOf(utcMs));

        var alert = Condition.Of(stretches[0].Alert);
        RaisedAlert last = stretches.MaxBy(stretch => stretch.UntilUtcMs ?? long.MaxValue)!;
        string when = stretches.Length == 1
            ? $"on {On(last.FromUtcMs)}"
            : $"{Number(stretches.Length)} times since {On(stretches.Min(stretch => stretch.FromUtcMs))}";
        string end = last.UntilUtcMs is { } utcMs ? $"It ended on {On(utcMs)}." : "It had not ended when the gateway was last heard.";
        return alert with
        {
            FromUtcMs = last.FromUtcMs,
            UntilUtcMs = last.UntilUtcMs,
            Evidence = $"{alert.Evidence} The gateway showed the alert {alert.Kind.Name} {when}. {end}",
        };
    }
}
