using Gait.Model.Records;
using Gait.Simulation.Homes;
using NodaTime;

namespace Gait.Simulation.Series;

/// <summary>Walk speeds drawn day by day with no sensors in between, for trials that need thousands of home-years.</summary>
internal sealed record WalkSeries
{
    /// <summary>Day 0, a Monday.</summary>
    public static LocalDate Start { get; } = new(2026, 3, 2);

    /// <summary>The true usual speed on a day.</summary>
    public Func<int, double> SpeedCmS { get; init; } = _ => 90;

    /// <summary>The mean of a Poisson count, so some days have one walk or none.</summary>
    public double WalksPerDay { get; init; } = 6;

    public double BetweenWalksSdCmS { get; init; } = 15;

    public double BetweenDaysSdCmS { get; init; } = 3;

    /// <summary>The correlation of one day's own offset with the next day's.</summary>
    public double Persistence { get; init; }

    /// <summary>Whether a day has no walks at all.</summary>
    public Func<int, bool> Away { get; init; } = _ => false;

    public static int DayOf(LocalDate date) => Period.DaysBetween(Start, date);

    public static int DayOf(Walk walk) =>
        (int)((walk.UtcMs.GetValueOrDefault() - StartOfDayUtcMs(0)) / TimeSpan.MillisecondsPerDay);

    public static long StartOfDayUtcMs(int day) => Start.PlusDays(day).AtMidnight().InUtc().ToInstant().ToUnixTimeMilliseconds();

    /// <summary>A longer history with the same seed begins with the shorter one.</summary>
    public HomeHistory Draw(int days, int seed)
    {
        const double MorningMs = 7 * TimeSpan.MillisecondsPerHour;
        const double AwakeMs = 15 * TimeSpan.MillisecondsPerHour;
        var random = new SeededRandom(seed, "walk series");
        List<Walk> walks = [];
        double offsetCmS = random.Gaussian(0, BetweenDaysSdCmS);
        for (int day = 0; day < days; day++)
        {
            offsetCmS =
                (Persistence * offsetCmS) + random.Gaussian(0, BetweenDaysSdCmS * Math.Sqrt(1 - (Persistence * Persistence)));
            double meanWaitMs = AwakeMs / WalksPerDay;
            for (double atMs = random.Wait(meanWaitMs); atMs < AwakeMs && !Away(day); atMs += random.Wait(meanWaitMs))
            {
                int speedMmS = (int)Math.Round(10 * random.Gaussian(SpeedCmS(day) + offsetCmS, BetweenWalksSdCmS, 10, 250));
                long utcMs = StartOfDayUtcMs(day) + (long)(MorningMs + atMs);
                walks.Add(new Walk("00000001", walks.Count + 1, utcMs, Direction: 1, speedMmS, AtMs: [], WalkFlag.None));
            }
        }

        return new HomeHistory(SampleHomes.Line(), walks, []);
    }
}
