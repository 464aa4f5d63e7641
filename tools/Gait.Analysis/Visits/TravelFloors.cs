using Gait.Analysis.Days;

namespace Gait.Analysis.Visits;

/// <summary>
/// For each two sensors, the time below which one person does not get from the first to the second. The paper reads from a
/// floor plan which sensors are neighbours. A home file has no plan, so this is learned: each slot in which both sensors
/// fired votes with its shortest delay, and a few busy hours with company are outvoted by the many without.
/// </summary>
internal sealed class TravelFloors
{
    private const int FewestVotes = 5;

    private readonly Dictionary<long, Pair> _pairs = [];

    /// <summary>Takes in a day's votes, but for those of the slots with company.</summary>
    public void Add(RoomDay day, bool[]? visited = null)
    {
        foreach (int packed in day.ShortestHops)
        {
            var hop = Hop.Unpack(packed);
            PairOf(hop).Votes[hop.Bin] += visited?[hop.Slot] == true ? 0 : 1;
        }

        foreach (Hop hop in day.SlowHops.Select(Hop.Unpack))
        {
            PairOf(hop).Votes[hop.Bin] += hop.Slot;
        }
    }

    /// <summary>A cautious first guess, from votes that may hold visits.</summary>
    public void SetRoughly() => Set(quantile: 0.3, factor: 0.5);

    /// <summary>A closer one, from votes without them. Older votes then count for less, since sensors and habits change.</summary>
    public void SetClosely() => Set(quantile: 0.07, factor: 0.7);

    /// <summary>For each slot, the changes of room that were too quick for one person.</summary>
    public int[] Jumps(RoomDay day)
    {
        var jumps = new int[day.Firings.Length];
        foreach (int packed in day.QuickChanges)
        {
            var hop = Hop.Unpack(packed);
            jumps[hop.Slot] += (hop.Bin + 0.5) * Hop.BinMs < PairOf(hop).FloorMs ? 1 : 0;
        }

        return jumps;
    }

    private Pair PairOf(Hop hop)
    {
        long key = (hop.From * 65_537L) + hop.To;
        return _pairs.TryGetValue(key, out Pair? pair) ? pair : _pairs[key] = new Pair();
    }

    private void Set(double quantile, double factor)
    {
        const double Memory = 0.93;
        foreach (Pair pair in _pairs.Values)
        {
            double total = pair.Votes.Sum();
            int bin = 0;
            for (double below = pair.Votes[0]; total >= FewestVotes && below < quantile * total; below += pair.Votes[bin])
            {
                bin++;
            }

            pair.FloorMs = factor * bin * Hop.BinMs;
            foreach (ref double votes in pair.Votes.AsSpan())
            {
                votes *= Memory;
            }
        }
    }

    private sealed class Pair
    {
        public double[] Votes { get; } = new double[Hop.Bins];

        /// <summary>Zero, which makes nothing a jump, with too few votes.</summary>
        public double FloorMs { get; set; }
    }
}
