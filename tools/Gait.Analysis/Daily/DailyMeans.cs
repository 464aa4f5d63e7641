using Gait.Analysis.Common;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Daily;

/// <summary>Each day's mean, its error and its weight.</summary>
internal static class DailyMeans
{
    /// <summary>Below this, 1/s² has no finite variance, and one day of close speeds could outweigh a year.</summary>
    private const int WalksToTrustVariance = 6;

    private const double LeastShareOfPooledVariance = 0.1;

    /// <param name="walks">In time order.</param>
    public static DailyMean[] Of(IEnumerable<UsableWalk> walks)
    {
        DailyMean[] days = [.. walks.GroupAdjacent(walk => walk.Date).Select(Summarise)];
        DailyMean[] spread = [.. days.Where(day => day.ErrorVariance is not null)];

        // With no variance to go by, any constant gives weights in proportion to the number of walks.
        double pooled = spread.Length == 0
            ? 1
            : spread.Sum(day => day.ErrorVariance.GetValueOrDefault() * day.N * (day.N - 1)) / spread.Sum(day => day.N - 1);
        double total = days.Sum(day => 1 / VarianceToWeighBy(day, pooled));
        return [.. days.Select(day => day with { Weight = 1 / VarianceToWeighBy(day, pooled) / total })];
    }

    private static DailyMean Summarise(UsableWalk[] walks)
    {
        double[] speeds = [.. walks.Select(walk => walk.Speed)];
        double? errorVariance = speeds.Max() > speeds.Min() ? speeds.Variance() / speeds.Length : null;
        return new DailyMean(walks[0].Date, speeds.Length, speeds.Mean(), errorVariance, Weight: 0);
    }

    private static double VarianceToWeighBy(DailyMean day, double pooled) => day.ErrorVariance switch
    {
        null => pooled / day.N,
        { } own when day.N < WalksToTrustVariance => Math.Max(own, LeastShareOfPooledVariance * pooled / day.N),
        { } own => own,
    };
}
