using Gait.Model.Time;

namespace Gait.Data.Storage;

internal static class TimeRuns
{
    private const long BreakMs = 3_600_000;

    /// <summary>
    /// Ranges that cover these sorted times and a margin. They break at a long pause, so that one stray date does not make an
    /// import read all the years between.
    /// </summary>
    public static IEnumerable<TimeRange> Around(IEnumerable<long> sortedMs, int marginMs)
    {
        TimeRange? open = null;
        foreach (long utcMs in sortedMs)
        {
            if (open is { } run && utcMs - run.UntilUtcMs > BreakMs)
            {
                yield return run;
                open = null;
            }

            open = new TimeRange(open?.FromUtcMs ?? utcMs - marginMs, utcMs + marginMs + 1);
        }

        if (open is { } last)
        {
            yield return last;
        }
    }
}
