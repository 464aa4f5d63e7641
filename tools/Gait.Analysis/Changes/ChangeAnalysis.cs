using Gait.Analysis.Common;
using Gait.Analysis.Series;
using Gait.Analysis.Summary;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>Finds changes in the person's walking: when each began, how large it is, and what they come to in all.</summary>
internal static class ChangeAnalysis
{
    public static ChangesResult Run(Observations observations)
    {
        var days = new WalkingDays(observations.Line.Walks);
        ChangesResult result = Of(days);
        (LocalDate Date, double Walks)[] atHome = Silences.DaysAtHome(observations);
        return result with
        {
            Equipment = observations.Line.Events,
            Absences = Silences.Absences(observations, atHome),
            FewerWalks = days.Means.Count == 0 ? [] : Habits.FewerWalks(observations, atHome, days.Means),
        };
    }

    /// <summary>Any series of walks in time order, such as one resident's. It tells nothing of absences or of fewer walks.</summary>
    public static ChangesResult Of(IReadOnlyList<MeasuredWalk> walks) => Of(new WalkingDays(walks));

    private static ChangesResult Of(WalkingDays days)
    {
        DaySeries series = days.Means;
        string need = $"Finding a change needs {StepWatch.LeastDays} days with walks";
        var result = new ChangesResult { DaysWithWalks = series.Count, Lacks = [$"{need}, and this home has {series.Count}."] };
        if (series.Count == 0)
        {
            return result;
        }

        List<Step> steps = StepWatch.Run(series, SpeedChanges.Rules);
        var noise = new HomeNoise(series, steps);
        result = result with { Levels = new SpeedLevels(series, noise) };
        if (series.Count < StepWatch.LeastDays)
        {
            return result;
        }

        List<Change> changes = SpeedChanges.Measure(series, steps, noise);
        Change[] holding = [.. changes.Where(change => change.Holds)];
        NetChange? overall = NetChange.Of(series, noise, holding);
        Fitted slope = noise.Slope(series.WithoutStrayEnds());
        int daysOnSetup = series.Days.Count(day => day.Setup == series[^1].Setup);
        string?[] lacks =
        [
            overall is null ? "The net change needs a week of walks after the first four weeks, which are the baseline." : null,
            daysOnSetup < StepWatch.LeastDays
                ? $"{need}, and there are {daysOnSetup} since the line last changed, so a new change could be missed."
                : null,
            days.DaysLeftOut > 0
                ? $"The line has changed more than {WalkingDays.MostSetups} times, so the first {days.DaysLeftOut} days are not compared."
                : null,
        ];
        return result with
        {
            Changes = changes,
            Overall = overall,
            SlopePerYear = overall is null ? null : new SpeedChange(slope.Value, slope.Interval),
            Recent = RecentCourse.Of(series, noise, holding, slope),
            MoreVariable = Habits.MoreVariable(days),
            Noise = new Noise(days.BetweenWalksSd, Math.Sqrt(series[^1].Scatter), noise.WanderSd),
            Lacks = [.. lacks.OfType<string>()],
        };
    }
}
