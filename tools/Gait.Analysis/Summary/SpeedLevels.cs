using Gait.Analysis.Changes;
using Gait.Analysis.Series;
using NodaTime;

namespace Gait.Analysis.Summary;

/// <summary>
/// Averages of daily means, as they were measured. None mixes two set-ups of the line. Their intervals are for the lasting level,
/// so they allow for the home's wander.
/// </summary>
internal sealed class SpeedLevels(DaySeries series, HomeNoise noise)
{
    public const int LeastWalks = 10;
    public const int TrendReachDays = 7;

    public LocalDate FirstDay => series[0].Date;

    /// <summary>The days from <paramref name="from"/>, or else the last four weeks. Null on too few walks.</summary>
    public SpeedLevel? Latest(LocalDate? from = null)
    {
        int first = from is { } date ? series.IndexOf(date) : series.FirstFrom(series[^1].Number - NetChange.Days + 1);
        return Average(Math.Max(first, Array.FindIndex(series.Days, day => day.Setup == series[^1].Setup)), series.Count);
    }

    /// <summary>For each set-up, the level around each of its days.</summary>
    public IEnumerable<(LocalDate Date, SpeedLevel? Level)[]> Trend() => Enumerable.Range(0, series.Count)
        .GroupBy(day => series[day].Setup)
        .Select(days => days.Select(day => (series[day].Date, Around(day))).ToArray());

    private SpeedLevel? Around(int centre)
    {
        int[] near =
        [
            .. Enumerable.Range(centre - TrendReachDays, (2 * TrendReachDays) + 1).Where(day => day >= 0 && day < series.Count
                && series[day].Setup == series[centre].Setup && Math.Abs(series[day].Number - series[centre].Number) <= TrendReachDays),
        ];
        return Average(near[0], near[^1] + 1);
    }

    private SpeedLevel? Average(int from, int until)
    {
        int walks = series.Days[from..until].Sum(day => day.Walks);
        if (walks < LeastWalks)
        {
            return null;
        }

        Fitted mean = noise.Mean(series, from, [.. Enumerable.Range(from, until - from).Select(series.WeightOf)]);
        return new SpeedLevel(series[from].Date, series[until - 1].Date, walks, mean.Value, mean.Interval);
    }
}
