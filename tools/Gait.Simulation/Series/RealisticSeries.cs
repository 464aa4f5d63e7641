using Gait.Model.Records;
using Gait.Simulation.Homes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Gait.Simulation.Series;

/// <summary>
/// Walks with the traits of real homes: uneven counts, skewed speeds with a few odd walks, a pace that wanders for weeks, and
/// weekly and yearly rhythms. The level and the count follow Kaye et al. 2012, and the kinds of rhythm Austin et al. 2010.
/// The amplitudes are assumptions.
/// </summary>
internal sealed record RealisticSeries
{
    public const double UsualCmS = 61;

    private const double DaysInYear = 365.25;
    private const double MorningMs = 7 * TimeSpan.MillisecondsPerHour;
    private const double AwakeMs = 15 * TimeSpan.MillisecondsPerHour;

    /// <summary>A home whose pace wanders twice as far, and for months.</summary>
    public static RealisticSeries Persistent { get; } = new() { WanderSdCmS = 4, Persistence = 0.97 };

    /// <summary>The lasting level on a day, without wander or rhythm. The analyses' intervals are for this.</summary>
    public Func<int, double> SpeedCmS { get; init; } = _ => UsualCmS;

    /// <summary>The mean count on a day; 0 while the resident is away.</summary>
    public Func<int, double> WalksPerDay { get; init; } = _ => 18;

    /// <summary>The count is Poisson with a gamma mean of this shape. A smaller shape makes the days less even.</summary>
    public double CountShape { get; init; } = 8;

    /// <summary>The coefficient of variation of a day's ordinary walks, whose speeds are gamma.</summary>
    public Func<int, double> Variation { get; init; } = _ => 0.25;

    public double BetweenDaysSdCmS { get; init; } = 2;

    public double WanderSdCmS { get; init; } = 2;

    /// <summary>The correlation of one day's wander with the next day's.</summary>
    public double Persistence { get; init; } = 0.9;

    /// <summary>The amplitude of a sine whose phase differs from home to home.</summary>
    public double WeeklyCmS { get; init; } = 1;

    public double YearlyCmS { get; init; } = 1.5;

    /// <summary>The position of the line's sensor that is dead on a day, if any.</summary>
    public Func<int, int?> DeadSensor { get; init; } = _ => null;

    /// <summary>Each sensor in turn is dead for four days a year.</summary>
    public static int? BatteryChanges(int day) => day % 91 is >= 60 and < 64 ? day / 91 % 4 : null;

    /// <summary>Days count from <see cref="WalkSeries.Start"/>. A longer history with the same seed begins with the shorter one.</summary>
    public HomeHistory Draw(int days, int seed)
    {
        var random = new Xoshiro256StarStar(new SeededRandom(seed, "realistic series").Below(int.MaxValue), threadSafe: false);
        (double weekPhase, double yearPhase) = (random.NextDouble(), random.NextDouble());
        double wanderCmS = Normal.Sample(random, 0, WanderSdCmS);
        List<Walk> walks = [];
        for (int day = 0; day < days; day++)
        {
            wanderCmS = (Persistence * wanderCmS) + Normal.Sample(random, 0, WanderSdCmS * Math.Sqrt(1 - (Persistence * Persistence)));
            double paceCmS = SpeedCmS(day) + wanderCmS + Normal.Sample(random, 0, BetweenDaysSdCmS)
                + (WeeklyCmS * Math.Sin(Math.Tau * ((day / 7.0) + weekPhase)))
                + (YearlyCmS * Math.Sin(Math.Tau * ((day / DaysInYear) + yearPhase)));
            double perMs = WalksPerDay(day) * Gamma.Sample(random, CountShape, CountShape) / AwakeMs;
            double shape = Math.Pow(Variation(day), -2);
            long morningUtcMs = WalkSeries.StartOfDayUtcMs(day) + (long)MorningMs;
            for (double atMs = 0; perMs > 0 && (atMs += Exponential.Sample(random, perMs)) < AwakeMs;)
            {
                double odd = random.NextDouble() switch { < 0.03 => 0.4, < 0.05 => 1.9, _ => 1 };
                double speedCmS = Math.Clamp(paceCmS * odd * Gamma.Sample(random, shape, shape), 10, 250);
                walks.Add(new Walk(
                    "00000001",
                    walks.Count + 1,
                    morningUtcMs + (long)atMs,
                    Direction: 1,
                    (int)Math.Round(10 * speedCmS),
                    FiringTimes(speedCmS, DeadSensor(day)),
                    WalkFlag.None));
            }
        }

        return new HomeHistory(SampleHomes.Line(), walks, []);
    }

    private static int?[] FiringTimes(double speedCmS, int? dead)
    {
        const double SpacingCm = 61;
        int first = dead == 0 ? 1 : 0;
        var atMs = new int?[4];
        for (int sensor = first; sensor < atMs.Length; sensor++)
        {
            atMs[sensor] = sensor == dead ? null : (int)Math.Round(1000 * (sensor - first) * SpacingCm / speedCmS);
        }

        return atMs;
    }
}
