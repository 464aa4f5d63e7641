using Gait.Model.Records;

namespace Gait.Data.Storage;

/// <summary>Whether two records tell of one walk.</summary>
internal static class SameWalk
{
    /// <summary>No two records of one walk start further apart: 5 m to the second sensor at 10 cm/s, and some.</summary>
    public const int WindowMs = 60_000;

    private const int ExactMs = 50;
    private const int SecondMs = 1000;

    // A repair moves a firing by up to one burst, and depends on what the firmware had learned by then.
    private const int RepairedMs = 600;

    /// <summary>For two records with one epoch and seq: false means that the identity was used twice.</summary>
    public static bool UnderOneIdentity(Walk a, Walk b) =>
        a.SpeedMmS == b.SpeedMmS
        && SameDirection(a, b)
        && (a.AtMs.Count == 0 || b.AtMs.Count == 0 || a.AtMs.SequenceEqual(b.AtMs))
        && (a.UtcMs is not { } first || b.UtcMs is not { } second || Math.Abs(first - second) < WindowMs);

    /// <summary>
    /// For dated records from different sources. Measured walks are compared by their firings, since the speed depends on the
    /// spacing learned from the walks before, and a file may begin or end in the middle of a walk.
    /// </summary>
    public static bool ByContent(Walk a, Walk b)
    {
        if (a.AtMs.Count == 0 || b.AtMs.Count == 0)
        {
            return AtOneTime(a, b);
        }

        if (!SameDirection(a, b) || a.AtMs.Count != b.AtMs.Count)
        {
            return false;
        }

        int toleranceMs = ((a.Flags | b.Flags) & (WalkFlag.Repaired | WalkFlag.TimingUncertain)) != 0 ? RepairedMs : ExactMs;
        int shared = 0;
        for (int sensor = 0; sensor < a.AtMs.Count; sensor++)
        {
            if (a.UtcMs + a.AtMs[sensor] - (b.UtcMs + b.AtMs[sensor]) is not { } apartMs)
            {
                continue;
            }

            if (Math.Abs(apartMs) > toleranceMs)
            {
                return false;
            }

            shared++;
        }

        return shared >= 2;
    }

    /// <summary>
    /// For dated records that another line, calibration or release may have measured. One line cannot measure two walks at once,
    /// although the firing that ends a walk may begin the way back.
    /// </summary>
    public static bool AtOneTime(Walk a, Walk b)
    {
        (long aMs, long bMs) = (a.UtcMs!.Value, b.UtcMs!.Value);
        if (a.AtMs.Count == 0 && b.AtMs.Count == 0)
        {
            // Two walks of a table may share a time that was rounded, but not a millisecond.
            return aMs == bMs && SameDirection(a, b) && (a.SpeedMmS == b.SpeedMmS || aMs % SecondMs != 0);
        }

        if (a.AtMs.Count == 0 || b.AtMs.Count == 0)
        {
            (long rowMs, Walk measured) = a.AtMs.Count == 0 ? (aMs, b) : (bMs, a);
            return aMs == bMs || (SameDirection(a, b) && rowMs > measured.UtcMs - SecondMs && rowMs < EndMs(measured));
        }

        long overlapMs = Math.Min(EndMs(a), EndMs(b)) - Math.Max(aMs, bMs);
        return overlapMs > (SameDirection(a, b) ? 0 : Math.Min(EndMs(a) - aMs, EndMs(b) - bMs) / 2);
    }

    /// <summary>The last firing of a dated walk.</summary>
    public static long EndMs(Walk walk) => walk.UtcMs!.Value + (walk.AtMs.Max() ?? 0);

    private static bool SameDirection(Walk a, Walk b) => a.Direction * b.Direction >= 0;
}
