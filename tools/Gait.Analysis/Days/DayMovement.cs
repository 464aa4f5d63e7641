using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Days;

/// <summary>When someone moved in the home on one local day, and how well the line saw it. It rests on that day alone.</summary>
internal sealed record DayMovement(LocalDate Date)
{
    /// <summary>Firings closer together than this are one moment, as when a disturbance sets off every sensor.</summary>
    private const long MomentMs = 150;

    /// <summary>The slowest walker needs six seconds from one sensor to the next.</summary>
    private const long PassGapMs = 8_000;

    private const long QuarterMs = 15 * 60_000;
    private const int MomentsOfMovement = 3;

    /// <summary>The walks, the passes, and the firings of any sensor that fired three times in a quarter of an hour.</summary>
    public Moments? Movement { get; init; }

    public Moments? Walking { get; init; }

    /// <summary>The quarters of an hour with movement.</summary>
    public int ActiveQuarters { get; init; }

    /// <summary>Everyone's stored walks, flagged or not.</summary>
    public int Walks { get; init; }

    /// <summary>The times that two line sensors or more fired in turn, whether or not they gave a walk.</summary>
    public int Passes { get; init; }

    public int TwoSensorPasses { get; init; }

    /// <summary>For each sensor of the line, how often it fired. Empty on a day without any firing.</summary>
    public int[] LineFirings { get; init; } = [];

    public static DayMovement Of(LocalDate date, List<long> walksUtcMs, List<Firing> firings, string[] line)
    {
        int[] lineFirings = new int[firings.Count == 0 ? 0 : line.Length];
        List<(long UtcMs, int Sensors)> passes = PassesIn(firings, line, lineFirings);
        long[] moves = [.. walksUtcMs, .. passes.Select(pass => pass.UtcMs), .. MovesIn(firings)];
        Array.Sort(moves);
        return new DayMovement(date)
        {
            Movement = Moments.Of(moves),
            Walking = Moments.Of(walksUtcMs),
            ActiveQuarters = moves.DistinctBy(utcMs => utcMs / QuarterMs).Count(),
            Walks = walksUtcMs.Count,
            Passes = passes.Count,
            TwoSensorPasses = passes.Count(pass => pass.Sensors == 2),
            LineFirings = lineFirings,
        };
    }

    private static List<(long UtcMs, int Sensors)> PassesIn(List<Firing> firings, string[] line, int[] counts)
    {
        List<(long UtcMs, int Sensors)> passes = [];
        (long firstUtcMs, long lastUtcMs, int heard) = (0, 0, 0);
        foreach (Firing firing in firings)
        {
            if (firing.Active && Array.IndexOf(line, firing.Sensor) is >= 0 and int sensor)
            {
                counts[sensor]++;
                if (heard == 0 || firing.UtcMs - lastUtcMs > PassGapMs)
                {
                    EndPass();
                    (firstUtcMs, heard) = (firing.UtcMs, 0);
                }

                (lastUtcMs, heard) = (firing.UtcMs, heard | (1 << sensor));
            }
        }

        EndPass();
        return passes;

        void EndPass()
        {
            if (int.PopCount(heard) >= 2 && lastUtcMs - firstUtcMs > MomentMs)
            {
                passes.Add((firstUtcMs, int.PopCount(heard)));
            }
        }
    }

    // Someone who moves sets off one sensor again and again, or several in quick turn. A stray pulse does neither.
    private static IEnumerable<long> MovesIn(List<Firing> firings)
    {
        const long InTurnMs = 20_000;
        Dictionary<string, (long Last, long BeforeLast)> earlier = [];
        (long lastUtcMs, int inTurn) = (0, 0);
        foreach (Firing firing in firings.Where(firing => firing.Active))
        {
            (long last, long beforeLast) = earlier.GetValueOrDefault(firing.Sensor);
            earlier[firing.Sensor] = (firing.UtcMs, last);
            inTurn = firing.UtcMs - lastUtcMs > InTurnMs ? 1 : inTurn + (firing.UtcMs - lastUtcMs > MomentMs ? 1 : 0);
            lastUtcMs = firing.UtcMs;
            if (inTurn >= MomentsOfMovement || firing.UtcMs - beforeLast <= QuarterMs)
            {
                yield return firing.UtcMs;
            }
        }
    }
}

/// <summary>The first and the last of a day's moments, and the longest wait between two of them.</summary>
internal sealed record Moments(long FirstUtcMs, long LastUtcMs, TimeRange LongestWait)
{
    /// <param name="utcMs">In order.</param>
    public static Moments? Of(IReadOnlyList<long> utcMs) => utcMs.Count == 0 ? null : new(
        utcMs[0],
        utcMs[^1],
        utcMs.Zip(utcMs.Skip(1).Append(utcMs[^1]), (from, until) => new TimeRange(from, until)).MaxBy(wait => wait.DurationMs));
}
