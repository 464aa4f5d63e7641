using Gait.Analysis.Common;

namespace Gait.Analysis.Changes;

/// <summary>Finds changes in the person's speed, and says when each began and how large it is.</summary>
internal static class ChangeAnalysis
{
    public static ChangesResult Run(Observations observations)
    {
        var setups = new LineSetups(observations);
        return Of(setups.Walks) with { Equipment = setups.Events };
    }

    /// <summary>Any series of walks in time order, such as one resident's.</summary>
    public static ChangesResult Of(IReadOnlyList<MeasuredWalk> walks)
    {
        WalkingDay[] days = WalkingDay.Of(walks);
        var result = new ChangesResult { DaysWithWalks = days.Length };
        string need = $"Finding a change needs {ChangeDetector.LeastDays} days with walks";
        if (days.Length < ChangeDetector.LeastDays)
        {
            return result with { Lacks = [$"{need}, and this home has {days.Length}."] };
        }

        (List<Alarm> alarms, Noise noise) = ChangeDetector.Run(days);
        int daysOnSetup = days.Count(day => day.Scales[^1].Scale.Setup == walks[^1].Scale.Setup);
        return result with
        {
            Changes = Review(days, alarms),
            Noise = noise,
            Lacks = daysOnSetup < ChangeDetector.LeastDays
                ? [$"{need}, and there are {daysOnSetup} since the line last changed, so a new change could be missed."]
                : [],
        };
    }

    // An alarm that does not hold leaves the level as it was, so the next review reaches back past it.
    private static List<Change> Review(WalkingDay[] days, List<Alarm> alarms)
    {
        List<Change> changes = [];
        int from = 0;
        foreach ((int index, Alarm alarm) in alarms.Index())
        {
            int until = alarms.ElementAtOrDefault(index + 1)?.NewLevel ?? days.Length;
            changes.Add(Describe(days, alarm, Math.Max(from, alarm.Raised + 1 - ChangeDetector.MostDays), until));
            from = changes[^1].Holds ? alarm.NewLevel : from;
        }

        return changes;
    }

    private static Change Describe(WalkingDay[] days, Alarm alarm, int from, int until)
    {
        var reviewed = new StepRegression(new ArraySegment<WalkingDay>(days, from, until - from), alarm.Noise);
        ChangeEstimate review = ChangeFit.Of(reviewed, alarm.Raised - from, SizePrior.InReview);
        ChangeEstimate then = alarm.Estimate;
        return new Change(
            then.Through, then.Onset, then.OnsetEarliest, then.OnsetLatest, then.Size, then.Interval, then.Shape, review);
    }
}
