namespace Gait.Simulation.Homes;

/// <summary>Ready-made scripts of movements.</summary>
internal static class Scripts
{
    /// <summary>2026-03-02T08:00:00Z, a Monday.</summary>
    public const long StartUtcMs = 1_772_438_400_000;

    /// <summary>Passes at the given speeds, forward and return by turns, far enough apart for the sensors to recover.</summary>
    public static IEnumerable<Pass> BackAndForth(IEnumerable<double> speedsCmS, long startUtcMs = StartUtcMs, int everyMs = 40_000) =>
        speedsCmS.Select((speed, index) => new Pass(startUtcMs + ((long)index * everyMs), speed, index % 2 == 0 ? 1 : -1));

    /// <summary>Normally distributed speeds, cut off at 20 and 240 cm/s.</summary>
    public static IEnumerable<double> Speeds(int count, double meanCmS, double sdCmS, int seed)
    {
        var random = new SeededRandom(seed, "speeds");
        for (int i = 0; i < count; i++)
        {
            yield return random.Gaussian(meanCmS, sdCmS, 20, 240);
        }
    }

    /// <summary>Two scripts at once, such as a resident's and a visitor's.</summary>
    public static IEnumerable<Movement> Together(IEnumerable<Movement> first, IEnumerable<Movement> second) =>
        Timeline.Merge(first, second, movement => movement.UtcMs);
}
