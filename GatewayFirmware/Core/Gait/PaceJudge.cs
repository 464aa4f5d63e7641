using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>
/// Says whether a walk in one direction kept its pace. It remembers where walks tend to stop, and is stricter there:
/// stops that slip through by chance do no harm while they are rare, and bend the mean once they are a habit.
/// </summary>
internal sealed class PaceJudge
{
    /// <summary>A gap is off pace by more than this and than a share of the walk: three times what 6 cm of position noise gives.</summary>
    private const int OffPaceMm = 220;

    // Of three gaps the middle one is the noisiest, so two gaps can be held to less.
    private const int OffPacePercent = 15;
    private const int OffPacePercentOfTwoGaps = 12;

    // On a noisier line the limit is this share of a firing point's noise, which is three times the noisiest gap's.
    private const int NoisePercent = 460;
    private const int NoisePercentOfTwoGaps = 375;

    /// <summary>On a short line a stop cannot add that many millimetres, so a pace this many times another's counts too.</summary>
    private const int OffPaceRatio = 4;

    // Shares of the recent walks.
    private const int All = 1024;
    private const int Habit = All * 19 / 100;
    private const int Mostly = All * 2 / 3;

    private const int FirstMemoryWalks = 4;
    private const int MemoryWalks = 16;

    /// <summary>For each gap, the share of the recent complete walks that stopped in it.</summary>
    private readonly int[] _stops = new int[Spacing.MaxGaps];

    private int _memoryWalks = FirstMemoryWalks;

    /// <summary>The gap in which the last walk judged seems to have stopped, or -1 if a moved sensor could have bent it so.</summary>
    public int StopGap;

    /// <summary>By how much that gap was too long.</summary>
    public int StopMm;

    /// <summary>Most walks stop, and have not given that up since.</summary>
    public bool MostlyStops;

    public bool HasHabit => MostStops > Habit;

    private int MostStops => Integers.Max(Integers.Max(_stops[0], _stops[1]), _stops[2]);

    /// <summary>By how much a gap, at the walk's mean pace, may differ from its length before the walk is unsteady.</summary>
    /// <param name="lengthMm">From the walk's first firing to its last.</param>
    /// <param name="gaps">2 or 3.</param>
    /// <param name="noiseMm">The standard deviation of a firing point on this line, where it is known.</param>
    public static int LimitMm(int lengthMm, int gaps, int noiseMm = 0) => Integers.Max(
        Integers.Max(OffPaceMm, lengthMm * (gaps == Spacing.MaxGaps ? OffPacePercent : OffPacePercentOfTwoGaps) / 100),
        noiseMm * (gaps == Spacing.MaxGaps ? NoisePercent : NoisePercentOfTwoGaps) / 100);

    /// <summary>By how much the first of two gaps is too long at their mean pace. The times may be in any unit.</summary>
    public static int MisfitMm(int firstTime, int secondTime, int firstMm, int secondMm) =>
        (int)((long)firstTime * (firstMm + secondMm) / Integers.Max(firstTime + secondTime, 1)) - firstMm;

    /// <param name="pass">Three or four firings.</param>
    /// <param name="distancesMm">Each firing's distance along the walk.</param>
    /// <param name="gapsMs">The times between them.</param>
    /// <param name="noiseMm">The noise that the line has learned.</param>
    /// <param name="strict">The line's shape has changed in a way that may be a new habit.</param>
    public bool IsOffPace(Pass pass, int[] distancesMm, int[] gapsMs, int noiseMm, bool strict)
    {
        int gaps = pass.Count - 1;
        long elapsedMs = gapsMs[0] + gapsMs[1] + (gaps > 2 ? gapsMs[2] : 0);
        int lengthMm = distancesMm[gaps] - distancesMm[0];
        int usualLimitMm = LimitMm(lengthMm, gaps, noiseMm);
        bool offPace = false;
        StopMm = 0;
        int shortestMm = 0;
        StopGap = -1;
        for (int i = 0; i < gaps && elapsedMs > 0; i++)
        {
            int stops = strict ? All : Integers.Max(_stops[pass.RankOf(i)], _stops[pass.RankOf(i + 1) - 1]);

            // With a sensor missing, a stop shows too faintly to rule out one that is a habit.
            int limitMm = stops <= Habit ? usualLimitMm : !pass.IsComplete ? -1 : usualLimitMm * ((2 * All) - stops) / (3 * All);
            int expectedMm = distancesMm[i + 1] - distancesMm[i];
            int impliedMm = (int)((long)gapsMs[i] * lengthMm / elapsedMs);
            int excessMm = impliedMm - expectedMm;
            offPace |= Integers.Abs(excessMm) > limitMm || impliedMm * OffPaceRatio < expectedMm;
            shortestMm = Integers.Min(shortestMm, excessMm);

            // Stops are counted by nearly the usual limit. By the strict one, a gap a little wider than the tape would stay a habit for good.
            if (excessMm > (stops <= Habit ? usualLimitMm : usualLimitMm * 4 / 5) && excessMm > StopMm)
            {
                StopMm = excessMm;
                StopGap = i;
            }
        }

        // A stop takes its share from both other gaps. A moved middle sensor takes from one what it gives to the next.
        if (gaps == Spacing.MaxGaps && -shortestMm * 4 > StopMm * 3 && StopMm < 2 * usualLimitMm)
        {
            StopGap = -1;
        }

        return offPace;
    }

    /// <summary>Counts the last walk judged, which every sensor saw.</summary>
    public void Count()
    {
        _memoryWalks = Integers.Min(_memoryWalks + 1, MemoryWalks);
        for (int gap = 0; gap < Spacing.MaxGaps; gap++)
        {
            _stops[gap] += ((gap == StopGap ? All : 0) - _stops[gap]) / _memoryWalks;
        }

        MostlyStops = MostStops > (MostlyStops ? Habit : Mostly);
    }

    public void ForgetStops()
    {
        for (int gap = 0; gap < Spacing.MaxGaps; gap++)
        {
            _stops[gap] = 0;
        }

        MostlyStops = false;
    }

    public void Save(HalfWordCursor cursor)
    {
        foreach (int stops in _stops)
        {
            cursor.Write(stops);
        }

        cursor.Write(_memoryWalks);
        cursor.Write(MostlyStops ? 1 : 0);
    }

    public void Load(HalfWordCursor cursor)
    {
        for (int gap = 0; gap < Spacing.MaxGaps; gap++)
        {
            _stops[gap] = cursor.Read();
        }

        _memoryWalks = cursor.Read();
        MostlyStops = cursor.Read() != 0;
    }
}
