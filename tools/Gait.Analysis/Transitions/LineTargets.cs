using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Transitions;

/// <summary>The line's daily means, without the speeds beyond 2 SD of the mean.</summary>
internal sealed record LineTargets(LineDay[] Days, int OutlierWalks)
{
    /// <summary>
    /// Uses one set-up of the line, so that there is one scale: the latest with enough days, or else the longest.
    /// </summary>
    public static LineTargets Of(Observations observations, int enoughDays)
    {
        UsableWalk[] walks = observations.Measured
            .GroupBy(walk => walk.Scale.Setup, walk => walk.Walk)
            .MaxBy(setup => (Math.Min(enoughDays, setup.DistinctBy(walk => walk.Date).Count()), setup.Key))
            ?.ToArray() ?? [];
        (double mean, double sd) = walks.Select(walk => walk.Speed).MeanStandardDeviation();
        UsableWalk[] kept = [.. walks.Where(walk => walks.Length == 1 || Math.Abs(walk.Speed - mean) <= 2 * sd)];
        return new LineTargets(
            [.. DailyMeans.Of(kept).Select(day => new LineDay(day.Date, day.Mean, day.ErrorVariance))],
            walks.Length - kept.Length);
    }
}
