using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>A resident and a line with something that might bend the mean of the unflagged walks.</summary>
internal sealed record LineFault(string Name, double MeanCmS, double SdCmS)
{
    public SensorModel Sensors { get; init; } = new();

    public RadioModel Air { get; init; } = new();

    /// <summary>The firings come at their true times, with no radio in between.</summary>
    public bool IsWired { get; init; }

    public int LineSensors { get; init; } = 4;

    /// <summary>The share of walks that stop at the same spot, in both directions.</summary>
    public double StopShare { get; init; }

    /// <summary>That spot, from the first sensor of the line.</summary>
    public double StopAtCm { get; init; }

    public int StopMs { get; init; }

    /// <summary>The walks before the habit begins.</summary>
    public int StopsFromWalk { get; init; }

    /// <summary>Sensors without a hold timer, which give up to five pulses a pass.</summary>
    public static SensorModel Pulsing { get; } = new() { Pulses = (1, 5), DeadTimeMs = (0, 0), SendsOff = false };

    /// <summary>The run, and the passes that it was given.</summary>
    public (LineRun Run, Pass[] Truth) Try(int seed, int walks)
    {
        var simulator = new Simulator(SampleHomes.Shortened(SampleHomes.Line(), LineSensors), seed) { Sensors = Sensors, Air = Air };
        var random = new SeededRandom(seed, "habit");
        double lengthCm = simulator.Home.Line!.PositionsCm[^1];
        Pass[] truth =
        [
            .. Scripts.BackAndForth(Scripts.Speeds(walks, MeanCmS, SdCmS, seed), everyMs: 180_000).Select((pass, i) =>
                i >= StopsFromWalk && random.Chance(StopShare)
                    ? pass with { StopAtCm = pass.Direction > 0 ? StopAtCm : lengthCm - StopAtCm, StopMs = StopMs }
                    : pass),
        ];
        return (IsWired ? LineRun.ByLog(simulator, truth) : LineRun.ByCapture(simulator, truth), truth);
    }
}
