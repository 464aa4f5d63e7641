using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Transitions;

/// <summary>A room pair that was seen more than 50 times.</summary>
/// <param name="From">The room left.</param>
/// <param name="To">The room entered.</param>
/// <param name="Transitions">How often.</param>
/// <param name="Days">The days on which it has features.</param>
/// <param name="TypicalSeconds">Each feature's median over those days.</param>
internal sealed record PairSummary(string From, string To, int Transitions, int Days, DayFeatures? TypicalSeconds)
{
    private const int LatestDays = 14;

    /// <summary>The feature that its regression uses; null where none was trained.</summary>
    public Feature? Feature { get; init; }

    public Validation? Validation { get; init; }

    /// <summary>The daily speeds that this pair gives alone. Empty unless it beats guessing, and so does the model.</summary>
    public IReadOnlyList<SpeedEstimate> Estimates { get; init; } = [];

    /// <summary>About how much of a true change they show. A weak pair stays near the mean that it was trained on.</summary>
    public double? ShareOfChange { get; init; }

    /// <summary>Their mean, in m/s.</summary>
    public double? Speed => Estimates.Average(day => (double?)day.Speed);

    /// <summary>Their mean over the two weeks up to the last of them.</summary>
    public double? LatestSpeed =>
        Estimates.Where(day => day.Date.PlusDays(LatestDays) > Estimates[^1].Date).Average(day => (double?)day.Speed);

    public static PairSummary Of(PairSeries series)
    {
        DayFeatures? typical = series.Days.Count == 0
            ? null
            : new(
                Median(d => d.P10),
                Median(d => d.P15),
                Median(d => d.P20),
                Median(d => d.P25),
                Median(d => d.Mean),
                Median(d => d.Median));
        return new PairSummary(series.Pair.From, series.Pair.To, series.Transitions, series.Days.Count, typical);

        double Median(Func<DayFeatures, double> feature) => series.Days.Values.Select(feature).Median();
    }
}
