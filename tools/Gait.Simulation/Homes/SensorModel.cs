using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>The second layer: how passive infrared sensors and contacts answer to movement.</summary>
internal sealed record SensorModel
{
    /// <summary>Sensors that always fire, exactly at their tape marks. They keep their dead time and send no OFF.</summary>
    public static SensorModel Ideal { get; } = new() { PositionNoiseCm = 0, ReachCm = 0, FiringProbability = 1, SendsOff = false };

    /// <summary>The SD of the point at which a line sensor fires, from walk to walk.</summary>
    public double PositionNoiseCm { get; init; } = 6;

    /// <summary>How far before a line sensor the walker enters its view.</summary>
    public double ReachCm { get; init; } = 10;

    /// <summary>The SD of a lasting error in each line sensor's firing point, drawn once for each direction.</summary>
    public double PlacementSdCm { get; init; }

    /// <summary>Where the line's sensors really look, when that is not where the tape measure says.</summary>
    public IReadOnlyList<double>? TruePositionsCm { get; init; }

    /// <summary>Knocks to the line's sensors. Those to one sensor add up.</summary>
    public IReadOnlyList<SensorMove> Moves { get; init; } = [];

    /// <summary>
    /// The range of the number of pulses that a line sensor gives for one pass, as a wired sensor without a hold timer does.
    /// Only those that fall outside <see cref="DeadTimeMs"/> are sent.
    /// </summary>
    public (int Least, int Most) Pulses { get; init; } = (1, 1);

    /// <summary>The range of the time from one of those pulses to the next.</summary>
    public (int Least, int Most) PulseGapMs { get; init; } = (150, 700);

    /// <summary>The chance that a line sensor fires once more by itself, some seconds after a walker has set it off.</summary>
    public double EchoChance { get; init; }

    /// <summary>The range of that delay.</summary>
    public (int Least, int Most) EchoMs { get; init; }

    /// <summary>The chance that a line sensor notices a pass. Hagler et al. give 0.937.</summary>
    public double FiringProbability { get; init; } = 0.937;

    /// <summary>The range from which each motion sensor draws how long it is blind after firing.</summary>
    public (int Least, int Most) DeadTimeMs { get; init; } = (6000, 10_000);

    /// <summary>Whether motion sensors send OFF, 55 to 85 s after they last fired.</summary>
    public bool SendsOff { get; init; } = true;

    /// <summary>Whether standard motion sensors send ON at dusk and OFF at dawn, on the next unit.</summary>
    public bool SendsDuskAndDawn { get; init; }

    /// <summary>The security sensors that flag a low battery.</summary>
    public IReadOnlyCollection<string> LowBattery { get; init; } = [];

    /// <summary>What the home's sensors transmit, in time order.</summary>
    public IEnumerable<Transmission> Sense(Home home, IEnumerable<Movement> script, int seed)
    {
        // A slow walker enters a sensor's view well before reaching its mark, so what is due is held back this long.
        const long EarliestTriggerMs = 60_000;
        var sensors = new SensorSet(this, home, seed);
        long lastMs = long.MinValue;
        foreach (Movement movement in script)
        {
            if (movement.UtcMs < lastMs)
            {
                throw new ArgumentException("The movements must be in time order.", nameof(script));
            }

            lastMs = movement.UtcMs;
            sensors.Expose(movement);
            while (sensors.TryTransmit(lastMs - EarliestTriggerMs, out Transmission transmission))
            {
                yield return transmission;
            }
        }

        sensors.EndTimersAt(lastMs);
        while (sensors.TryTransmit(long.MaxValue, out Transmission transmission))
        {
            yield return transmission;
        }
    }
}

/// <summary>A line sensor that is knocked, and from then on looks at another spot.</summary>
/// <param name="UtcMs">When it happens.</param>
/// <param name="Place">The sensor's place in the line, 0 to 3.</param>
/// <param name="Cm">How far its view moves; positive is forward.</param>
internal sealed record SensorMove(long UtcMs, int Place, double Cm);
