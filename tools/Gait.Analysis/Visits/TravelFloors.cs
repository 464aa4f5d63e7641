using Gait.Analysis.Common;

namespace Gait.Analysis.Visits;

/// <summary>
/// For each two sensors, the time below which one person does not get from the first to the second. The paper reads from a
/// floor plan which sensors are neighbours. A home file has no plan, so this is learned: each slot in which both sensors
/// fired votes with its shortest delay, and a few busy hours with company are outvoted by the many without.
/// </summary>
internal sealed class TravelFloors
{
    private const int GreatestFloorMs = 8000;
    private const int BinMs = 250;
    private const int Bins = 120;
    private const int FewestVotes = 5;

    private readonly int _sensors;
    private readonly int[] _floorsMs;

    private TravelFloors(int sensors, int[][] votes, double quantile, double factor)
    {
        _sensors = sensors;
        _floorsMs = [.. votes.Select(pair => (int)Math.Min(GreatestFloorMs, factor * QuantileMs(pair, quantile)))];
    }

    /// <summary>A cautious first guess, from slots that may hold visits.</summary>
    public static TravelFloors Rough(IReadOnlyList<SensorEvent> events, int sensors) =>
        new(sensors, Vote(events, sensors, TimeRanges.None), quantile: 0.3, factor: 0.5);

    /// <summary>A closer one, from the slots outside <paramref name="visits"/>.</summary>
    public static TravelFloors Alone(IReadOnlyList<SensorEvent> events, int sensors, TimeRanges visits) =>
        new(sensors, Vote(events, sensors, visits), quantile: 0.07, factor: 0.7);

    public int FloorMs(int from, int to) => _floorsMs[(from * _sensors) + to];

    private static int[][] Vote(IReadOnlyList<SensorEvent> events, int sensors, TimeRanges skipped)
    {
        int[][] votes = [.. Enumerable.Range(0, sensors * sensors).Select(_ => new int[Bins])];
        long[] lastUtcMs = new long[sensors];
        int[] shortestBins = new int[sensors * sensors];
        List<int> fired = [];
        for (int start = 0, end; start < events.Count; start = end)
        {
            long slot = events[start].UtcMs / Slot.LengthMs;
            fired.Clear();
            for (end = start; end < events.Count && events[end].UtcMs / Slot.LengthMs == slot; end++)
            {
                (long utcMs, int to) = events[end];
                if (!fired.Contains(to))
                {
                    fired.Add(to);
                    foreach (int other in fired)
                    {
                        shortestBins[(other * sensors) + to] = shortestBins[(to * sensors) + other] = Bins;
                    }
                }

                foreach (int from in fired)
                {
                    ref int shortest = ref shortestBins[(from * sensors) + to];
                    shortest = Math.Min(shortest, (int)Math.Min(Bins - 1, (utcMs - lastUtcMs[from]) / BinMs));
                }

                lastUtcMs[to] = utcMs;
            }

            if (!skipped.Contains(events[start].UtcMs))
            {
                Tally(votes, shortestBins, fired, sensors);
            }
        }

        return votes;
    }

    private static void Tally(int[][] votes, int[] shortestBins, List<int> fired, int sensors)
    {
        foreach (int from in fired)
        {
            foreach (int to in fired)
            {
                int pair = (from * sensors) + to;
                if (shortestBins[pair] < Bins)
                {
                    votes[pair][shortestBins[pair]]++;
                }
            }
        }
    }

    /// <summary>Zero, which makes nothing a jump, for a pair with too few votes.</summary>
    private static int QuantileMs(int[] votes, double quantile)
    {
        int total = votes.Sum();
        int bin = 0;
        for (int below = votes[0]; total >= FewestVotes && below < quantile * total; below += votes[bin])
        {
            bin++;
        }

        return bin * BinMs;
    }
}
