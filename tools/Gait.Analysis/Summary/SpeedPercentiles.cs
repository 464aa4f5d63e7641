using Gait.Analysis.Common;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Analysis.Summary;

/// <summary>The slow, middle and fast walks of some days.</summary>
internal sealed record SpeedPercentiles(LocalDate From, LocalDate Through, int Walks, double P20, double P50, double P80)
{
    /// <summary>
    /// Blocks of days, counted back from the last walk so that the latest is whole. A block with too few walks is left out.
    /// </summary>
    public static SpeedPercentiles[] Of(IReadOnlyList<UsableWalk> walks, int blockDays) =>
    [
        .. walks
            .GroupAdjacent(walk => Period.DaysBetween(walk.Date, walks[^1].Date) / blockDays)
            .Where(block => block.Length >= SpeedLevels.LeastWalks)
            .Select(Summarise),
    ];

    private static SpeedPercentiles Summarise(UsableWalk[] walks)
    {
        double[] speeds = [.. walks.Select(walk => walk.Speed)];
        return new(
            walks[0].Date, walks[^1].Date, walks.Length, speeds.Percentile(20), speeds.Percentile(50), speeds.Percentile(80));
    }
}
