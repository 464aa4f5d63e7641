using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Series;

namespace Gait.Analysis.Daily;

/// <summary>
/// The mean of all days, weighted by their numbers of walks. Austin's weights use each day's own variance, and where speeds are
/// skewed a slow day has the smaller one, so that mean reads low.
/// </summary>
internal static class RecordMean
{
    /// <param name="walks">At least one, in time order.</param>
    public static Fitted Of(IReadOnlyList<MeasuredWalk> walks)
    {
        var series = DaySeries.OfSpeeds(ResidentDays.Of(walks));
        double[] weights = Array.ConvertAll(series.Days, day => 1 / ((Math.Pow(series[^1].WalkSd, 2) / day.Walks) + series[^1].Scatter));
        return new HomeNoise(series, changes: []).Mean(series, 0, weights);
    }
}
