namespace Gait.Setup.Learning;

/// <summary>The firings of the supposed line sensors that are part of no pass. A narrowed sensor leaves next to none.</summary>
/// <param name="TwoSensorWalks">Walks that only two sensors were heard in.</param>
/// <param name="OutOfStep">For each sensor, its other firings while the walking went on: the mark of a wide view.</param>
/// <param name="Outside">For each sensor, its firings before the walking began and after it ended.</param>
internal sealed record UnmatchedFirings(int TwoSensorWalks, int[] OutOfStep, int[] Outside)
{
    private const long BesideMs = 9000;

    // One turn at the end of the hall. Longer after a walk, the installer may well be crossing the hall on other business.
    private const long TurnMs = 15_000;

    // By what factor a two-sensor walk's pace may differ from the passes'.
    private const double PaceFactor = 1.8;

    /// <param name="sensors">Each supposed sensor's firings.</param>
    /// <param name="passes">The walks that they fit.</param>
    /// <param name="positionsCm">Their tape-measure positions.</param>
    public static UnmatchedFirings Of(HeardFiring[][] sensors, List<HeardPass> passes, IReadOnlyList<double> positionsCm)
    {
        bool Near(long atMs, long withinMs) => passes.Exists(pass => atMs > pass.StartMs - withinMs && atMs < pass.EndMs + withinMs);
        (int Sensor, long AtMs)[] unused =
        [
            .. sensors.SelectMany((firings, sensor) => firings.Select(firing => (Sensor: sensor, firing.AtMs)))
                .Except(passes.SelectMany(pass => pass.AtMs.Select((atMs, sensor) => (Sensor: sensor, AtMs: atMs ?? long.MinValue))))
                .OrderBy(firing => firing.AtMs),
        ];
        double usualCmS = passes.Count == 0 ? double.NaN : passes.Average(pass => pass.SpeedCmS);
        bool AtPace((int Sensor, long AtMs) first, (int Sensor, long AtMs) second)
        {
            double cmS = Math.Abs(positionsCm[second.Sensor] - positionsCm[first.Sensor]) * 1000 / (second.AtMs - first.AtMs);
            return cmS > usualCmS / PaceFactor && cmS < usualCmS * PaceFactor;
        }

        int twoSensorWalks = 0;
        int[] outOfStep = new int[sensors.Length];
        int[] outside = new int[sensors.Length];
        for (int i = 0; i < unused.Length; i++)
        {
            (int sensor, long atMs) = unused[i];
            if (i + 1 < unused.Length && AtPace(unused[i], unused[i + 1]) && !Near(atMs, BesideMs))
            {
                twoSensorWalks++;
                i++;
            }
            else
            {
                (Near(atMs, TurnMs) ? outOfStep : outside)[sensor]++;
            }
        }

        return new UnmatchedFirings(twoSensorWalks, outOfStep, outside);
    }
}
