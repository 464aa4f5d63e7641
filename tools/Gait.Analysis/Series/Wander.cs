namespace Gait.Analysis.Series;

/// <summary>One way in which a steady person's pace may drift and return: a first-order autoregression over calendar days.</summary>
/// <param name="Sd">In m/s.</param>
/// <param name="Persistence">The correlation of neighbouring days.</param>
/// <param name="Prior">Its share of homes, before any of this home's days are known.</param>
internal sealed record Wander(double Sd, double Persistence, double Prior)
{
    /// <summary>From none at all to swings of months. A home's own days decide among them.</summary>
    public static IReadOnlyList<Wander> All { get; } =
    [
        new(0, 0, 0.4),
        new(0.02, 0.6, 0.1), new(0.035, 0.6, 0.04), new(0.06, 0.6, 0.01),
        new(0.013, 0.9, 0.1), new(0.022, 0.9, 0.13), new(0.035, 0.9, 0.05), new(0.06, 0.9, 0.01),
        new(0.015, 0.97, 0.06), new(0.025, 0.97, 0.05), new(0.04, 0.97, 0.04), new(0.07, 0.97, 0.01),
    ];

    public double Variance => Sd * Sd;

    /// <summary>The share of the wander that is left after some days.</summary>
    public double Decay(int days) => days == 1 ? Persistence : Math.Pow(Persistence, days);

    /// <summary>The part of the scatter between neighbouring days that is not this wander's own movement.</summary>
    public double DayVariance(double scatter) => Math.Max(ScatterTracker.Least, scatter - (Variance * (1 - Persistence)));
}
