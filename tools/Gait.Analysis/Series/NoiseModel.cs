namespace Gait.Analysis.Series;

/// <summary>All that moves a steady person's days together: a wander, and a yearly rhythm of unknown phase.</summary>
/// <param name="Wander">The wander.</param>
/// <param name="SeasonSd">The yearly rhythm's SD, in m/s.</param>
internal sealed record NoiseModel(Wander Wander, double SeasonSd)
{
    private static readonly (double Sd, double Prior)[] Seasons = [(0, 0.35), (0.012, 0.53), (0.025, 0.12)];

    /// <summary>The wanders' priors are evened out: a narrow interval in a restless home is worse than a wide one in a calm home.</summary>
    public static IReadOnlyList<(NoiseModel Model, double Prior)> All { get; } =
    [
        .. from wander in Wander.All
           from season in Seasons
           select (new NoiseModel(wander, season.Sd), Math.Sqrt(wander.Prior) * season.Prior),
    ];

    /// <summary>What is assumed until a home's own days have been weighed.</summary>
    public static NoiseModel Typical { get; } = new(Wander.All.First(wander => wander is { Sd: 0.022, Persistence: 0.9 }), Seasons[1].Sd);

    /// <summary>Roughly the variance of a mean of two months, by which models can be put in order.</summary>
    public double SlowVariance => (Wander.Variance / (1 + (30 * (1 - Wander.Persistence)))) + (SeasonSd * SeasonSd / 2);

    /// <summary>The variance of a weighted sum of the days from <paramref name="first"/> on.</summary>
    public double VarianceOf(DaySeries series, int first, double[] weights)
    {
        double dayVariance = Wander.DayVariance(series[^1].Scatter);
        (double variance, double earlier, double cosine, double sine) = (0, 0, 0, 0);
        for (int i = 0; i < weights.Length; i++)
        {
            (int day, double weight) = (first + i, weights[i]);
            earlier *= i == 0 ? 0 : Wander.Decay(series[day].Number - series[day - 1].Number);
            variance += weight * weight * (series.OwnVariances[day] + dayVariance + Wander.Variance);
            variance += 2 * weight * earlier * Wander.Variance;
            earlier += weight;
            cosine += weight * series.Year.Cosine[day];
            sine += weight * series.Year.Sine[day];
        }

        return variance + (SeasonSd * SeasonSd * ((cosine * cosine) + (sine * sine)));
    }
}
