using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Simulation.Homes;

/// <summary>The third layer: the radio band, the receiver and its serial line.</summary>
internal sealed record RadioModel
{
    /// <summary>Every copy arrives, even those that overlap, 110 ms apart. No real band is like this.</summary>
    public static RadioModel Ideal { get; } = new()
    {
        PeriodMs = (110, 110),
        Overlap = Overlap.Harmless,
        Loss = 0,
        JunkPerHour = 0,
        JitterMs = 0,
    };

    public int Copies { get; init; } = 5;

    /// <summary>The copies of an OFF burst, where they are not <see cref="Copies"/>.</summary>
    public int? OffCopies { get; init; }

    /// <summary>The chance that a burst has one copy more.</summary>
    public double ExtraCopyChance { get; init; }

    /// <summary>Whether the receiver forwards only the first clean copy of each burst.</summary>
    public bool DropsRepeats { get; init; }

    /// <summary>The range from which each transmitter draws its steady repeat period. A frame fills 63% of it.</summary>
    public (double Least, double Most) PeriodMs { get; init; } = (95, 116);

    public Overlap Overlap { get; init; } = Overlap.DestroysAll;

    /// <summary>The chance that a copy is lost for any other reason.</summary>
    public double Loss { get; init; } = 0.02;

    /// <summary>The chance that the receiver forwards a spoiled copy with one to three wrong bits, in place of nothing.</summary>
    public double GarbledShare { get; init; } = 0.2;

    /// <summary>Runs of one to six random bytes.</summary>
    public double JunkPerHour { get; init; } = 2;

    /// <summary>The chance that a byte is lost on the serial line.</summary>
    public double ByteLoss { get; init; }

    /// <summary>The most by which a read is late.</summary>
    public double JitterMs { get; init; } = 2;

    /// <summary>Reads take what has arrived at this interval, and so split and join frames. At 0 each frame is one read.</summary>
    public int PollMs { get; init; }

    /// <summary>The standard addresses of other homes' motion sensors that are in range.</summary>
    public IReadOnlyList<string> Neighbours { get; init; } = [];

    /// <summary>Bursts from each neighbour's sensor.</summary>
    public double NeighbourBurstsPerHour { get; init; } = 20;

    /// <summary>What the serial port delivers, in time order. Neighbours and junk last as long as the transmissions do.</summary>
    public IEnumerable<SerialRead> Receive(ReceiverModel receiver, IEnumerable<Transmission> transmissions, int seed)
    {
        IEnumerable<Copy> copies = new Band(this, seed).Carry(WithNeighbours(transmissions, seed));
        return SerialLine.Deliver(this, receiver, DropsRepeats ? WithoutRepeats(copies) : copies, seed);
    }

    private static IEnumerable<Copy> WithoutRepeats(IEnumerable<Copy> copies)
    {
        const double RepeatMs = 1500;
        var forwardedMs = new Dictionary<X10Code, double>();
        foreach (Copy copy in copies.Where(copy => !copy.Spoiled))
        {
            if (copy.EndMs - forwardedMs.GetValueOrDefault(copy.Code, double.MinValue) > RepeatMs)
            {
                forwardedMs[copy.Code] = copy.EndMs;
                yield return copy;
            }
        }
    }

    private IEnumerable<Transmission> WithNeighbours(IEnumerable<Transmission> own, int seed)
    {
        var random = new SeededRandom(seed, "neighbours");
        double meanWaitMs = TimeSpan.MillisecondsPerHour / (NeighbourBurstsPerHour * Neighbours.Count);
        double? nextMs = null;
        foreach (Transmission transmission in own)
        {
            for (nextMs ??= transmission.UtcMs + random.Wait(meanWaitMs); nextMs < transmission.UtcMs; nextMs += random.Wait(meanWaitMs))
            {
                string address = random.OneOf(Neighbours);
                bool on = random.Chance(0.7);
                Signal signal = on ? Signal.Motion : Signal.Still;
                yield return new Transmission((long)nextMs, $"neighbour {address}", signal, X10Code.Standard(address, on));
            }

            yield return transmission;
        }
    }
}

/// <summary>What becomes of copies that are on the air at the same time.</summary>
internal enum Overlap
{
    /// <summary>The worst case.</summary>
    DestroysAll,

    /// <summary>Each transmitter has a steady strength, and the strongest is heard.</summary>
    StrongestSurvives,

    /// <summary>All are heard: a yardstick, not a real radio.</summary>
    Harmless,
}
