using Gait.Model.Text;
using Gait.Model.Time;
using GatewayFirmware.Time;

namespace Gait.Model.Recordings;

/// <summary>Finds the few times that lie years from the rest of a file, as a clock that was not set or a typing slip leaves them.</summary>
internal sealed class StrayTimes
{
    public const string Reason = "with an absurd time";

    private const int MostStrays = 3;
    private const int FewestOthersEach = 3;
    private const long FarMs = 730 * LocalCalendar.DayMs;

    // The earliest times, and the latest ones negated, so that both ends are judged alike.
    private readonly List<long> _earliest = [];
    private readonly List<long> _latest = [];
    private long _count;

    /// <summary>Skips a row whose time no gateway's clock can show.</summary>
    public static bool SkipIfImpossible(long utcMs, long line, string text, RowTally tally)
    {
        bool impossible = utcMs < WallClock.Year2000Ms + LocalCalendar.DayMs || utcMs > WallClock.Year2200Ms - LocalCalendar.DayMs;
        if (impossible)
        {
            tally.Skip(line, Reason, $"{Excerpt.Of(text)} is not from 2 January 2000 to 2199, so its clock was probably not set");
        }

        return impossible;
    }

    public void See(long utcMs)
    {
        _count++;
        Keep(_earliest, utcMs);
        Keep(_latest, -utcMs);
    }

    /// <summary>The first and last times that are not strays.</summary>
    public (long FirstMs, long LastMs) Plausible() => _count == 0 ? default : (Bound(_earliest, _latest), -Bound(_latest, _earliest));

    private static void Keep(List<long> least, long value)
    {
        if (least.Count <= MostStrays || value < least[^1])
        {
            least.Add(value);
            least.Sort();
            least.RemoveRange(Math.Min(least.Count, MostStrays + 1), Math.Max(0, least.Count - MostStrays - 1));
        }
    }

    // In a sparse table, such as a walk a year, a long gap is usual. So the gap must also be longer than the rest of the file.
    private long Bound(List<long> near, List<long> far)
    {
        for (int strays = (int)Math.Min(MostStrays, _count / (FewestOthersEach + 1)); strays > 0; strays--)
        {
            long gapMs = near[strays] - near[strays - 1];
            long farEndMs = -far[_count > 4 * MostStrays ? MostStrays : 0];
            if (gapMs > FarMs && gapMs > farEndMs - near[strays])
            {
                return near[strays];
            }
        }

        return near[0];
    }
}
