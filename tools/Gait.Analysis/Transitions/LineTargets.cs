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
        int setup = observations.Measured.DistinctBy(walk => (walk.Scale.Setup, walk.Walk.Date)).CountBy(walk => walk.Scale.Setup)
            .DefaultIfEmpty().MaxBy(days => (Math.Min(enoughDays, days.Value), days.Key)).Key;
        IEnumerable<UsableWalk> walks = observations.Measured.Where(walk => walk.Scale.Setup == setup).Select(walk => walk.Walk);
        (double mean, double sd) = walks.Select(walk => walk.Speed).MeanStandardDeviation();
        bool IsOutlier(UsableWalk walk) => Math.Abs(walk.Speed - mean) > 2 * sd;
        return new LineTargets(
            [.. DailyMeans.Of(walks.Where(walk => !IsOutlier(walk))).Select(day => new LineDay(day.Date, day.Mean, day.ErrorVariance))],
            walks.Count(IsOutlier));
    }
}
