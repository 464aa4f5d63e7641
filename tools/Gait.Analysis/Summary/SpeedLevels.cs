using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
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
        int first = series.FirstFrom(from ?? series[^1].Date.PlusDays(1 - NetChange.Days));
        return Average(Math.Max(first, Array.FindIndex(series.Days, day => day.Setup == series[^1].Setup)), series.Count);
    }

    /// <summary>The level around each day, in runs that end at a new set-up and before each of <paramref name="breaks"/>.</summary>
    public IEnumerable<(LocalDate Date, SpeedLevel? Level)[]> Trend(IReadOnlyList<LocalDate> breaks) => Enumerable.Range(0, series.Count)
        .GroupBy(day => (series[day].Setup, breaks.Count(date => date <= series[day].Date)))
        .Select(run => run.Select(day => (series[day].Date, Around(day, run.First(), run.Last() + 1))).ToArray());

    private SpeedLevel? Around(int centre, int from, int until) => Average(
        Math.Max(from, series.FirstFrom(series[centre].Number - TrendReachDays)),
        Math.Min(until, series.FirstFrom(series[centre].Number + TrendReachDays + 1)));

    private SpeedLevel? Average(int from, int until)
    {
        int walks = (int)Math.Round(series.Days[from..until].Sum(day => day.Walks));
        if (walks < LeastWalks)
        {
            return null;
        }

        Fitted mean = noise.Mean(series, from, [.. Enumerable.Range(from, until - from).Select(series.WeightOf)]);
        return new SpeedLevel(series[from].Date, series[until - 1].Date, walks, mean.Value, mean.Interval);
    }
}

/// <summary>The usual speed over some days.</summary>
internal sealed record SpeedLevel(LocalDate From, LocalDate Through, int Walks, double Speed, SpeedInterval Interval);
