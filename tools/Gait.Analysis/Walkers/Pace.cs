using System.Runtime.CompilerServices;

namespace Gait.Analysis.Walkers;

/// <summary>
/// How a walker's speeds lie about their level: a bell, and a few odd walks at any speed. All of it is in the natural logarithm of
/// the speed in m/s, where a slow and a fast walker have about the same spread. The bell is that of a gamma distribution of speeds,
/// which in the logarithm has a longer tail on the slow side.
/// </summary>
/// <param name="Spread">The SD of the bell.</param>
/// <param name="OddShare">The share of odd walks.</param>
internal readonly record struct Pace(double Spread, double OddShare)
{
    /// <summary>Levels lie on a grid of this many steps, from 10 to 285 cm/s.</summary>
    public const int Levels = 68;

    public const double LevelStep = 0.05;
    public const double LeastSpread = 0.06;
    public const double LeastOddShare = 0.05;
    public const double OddDensity = 1 / (Levels * LevelStep);

    private const double LowestLevel = -2.3;
    private const int BellStepsInSd = 32;

    private static readonly double[] BellTable =
        [.. Enumerable.Range(0, 7 * BellStepsInSd)
            .Select(i => Math.Exp(-Math.Pow((double)i / BellStepsInSd, 2) / 2) / Math.Sqrt(Math.Tau))];

    public static double LevelAt(int index) => LowestLevel + (index * LevelStep);

    public static int IndexOf(double level) => Math.Clamp((int)Math.Round((level - LowestLevel) / LevelStep), 0, Levels - 1);

    public static double LogOf(double speed) => Math.Clamp(Math.Log(Math.Max(speed, 0.01)), LowestLevel, LevelAt(Levels - 1));

    /// <summary>The normal density, from a table because a day needs thousands of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Bell(double offset, double sd)
    {
        double at = Math.Abs(offset) / sd * BellStepsInSd;
        int below = (int)at;
        return at >= BellTable.Length - 1 ? 0 : double.Lerp(BellTable[below], BellTable[below + 1], at - below) / sd;
    }

    /// <summary>
    /// The log-likelihood of a day's count, less a term that does not depend on the mean. Days are far less even than Poisson.
    /// </summary>
    public static double LogCount(double count, double mean)
    {
        const double Shape = 6;
        mean = Math.Max(mean, 0.1);
        return (count * Math.Log(mean / (mean + Shape))) + (Shape * Math.Log(Shape / (mean + Shape)));
    }

    /// <summary>
    /// The cube root of a gamma variable is nearly normal (Wilson and Hilferty). This is the series of 3 (exp(offset / 3) - 1).
    /// </summary>
    public static double Unskew(double offset) => offset * (1 + (offset * (1 + (offset / 9)) / 6));

    public Pace Widened(double factor) => this with { Spread = factor * Spread };

    /// <summary>The density of the usual walks at this offset from the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Usual(double offset) => (1 - OddShare) * Bell(Unskew(offset), Spread) * (1 + (offset * (1 + (offset / 6)) / 3));

    public double Density(double offset) => Usual(offset) + (OddShare * OddDensity);

    /// <summary>The mean speed in m/s of a walker at this level.</summary>
    public double MeanSpeed(double level) => Math.Exp(level) * (1 + (Spread * Spread / 3));

    /// <summary>What a walker's walks tell of their level beside another's, as a share of what they would tell with owners known.</summary>
    /// <param name="apart">The other's level less theirs.</param>
    /// <param name="share">Their share of the walks.</param>
    /// <param name="other">The other's pace.</param>
    public double Information(double apart, double share, Pace other)
    {
        const double Least = 0.25;
        (double known, double told) = (0, 0);
        for (double z = -3.75; z < 4; z += 0.5)
        {
            double own = share * Usual(z * Spread);
            known += own * z * z;
            told += own * z * z * own / (own + ((1 - share) * other.Usual((z * Spread) - apart)) + (OddShare * OddDensity));
        }

        return Math.Max(Least, told / known);
    }
}
