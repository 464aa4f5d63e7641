using Gait.Benchmarks.Firmware.Experiments;
using Gait.Model.Homes;
using Gait.Setup.Calibration;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware;

/// <summary>Hagler's experiment: 882 walks under five lines, each judged uncalibrated and then calibrated on those same walks.</summary>
internal sealed class PaperBenchmark : IBenchmark
{
    private const int Walks = 882;
    private const int Lines = 5;
    private const double Rho = 0.75;

    public string Name => "paper";

    public string Description => "A simulated copy of Hagler's experiment, uncalibrated and calibrated.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"Simulated: {Walks} walks under {Lines} X10 lines. Errors in cm/s, over all walks, flagged or not.");
        Figures.Head("firing points", "uncalibrated", "calibrated");
        Figures.Row("Hagler et al. 2010, real, against a gait mat", "7.1 ± 11.3", "1.1 ± 9.1");
        Print("10 cm of position noise", new SensorModel { PositionNoiseCm = 10 });
        Print("10 cm, and each firing point 8 cm off its mark", new SensorModel { PositionNoiseCm = 10, PlacementSdCm = 8 });
        Print("6 cm of position noise", new SensorModel());
        Print("6 cm, and each firing point 8 cm off its mark", new SensorModel { PlacementSdCm = 8 });
        return Task.CompletedTask;
    }

    private static void Print(string name, SensorModel sensors)
    {
        Pass[] truth = Accuracy.PaperWalks(Walks, seed: 1);
        List<Accuracy> before = [];
        List<Accuracy> after = [];
        for (int line = 1; line <= Lines; line++)
        {
            var simulator = new Simulator(SampleHomes.Line(), line) { Sensors = sensors };
            Home home = simulator.Home;
            before.Add(Accuracy.Of(truth, Accuracy.Measure(home, simulator.Reads(truth))));
            LineModel model = LineFit.Fit(
                [.. before[^1].Caught.Select(pair => new PairedWalk(pair.Found, new ReferenceWalk(pair.Truth.UtcMs, pair.Truth.SpeedCmS * 10, 0)))],
                Rho);
            after.Add(Accuracy.Of(truth, Accuracy.Measure(home with { Line = home.Line! with { Model = model } }, simulator.Reads(truth))));
        }

        Figures.Row(name, Describe(before), Describe(after));
    }

    private static string Describe(List<Accuracy> lines)
    {
        Accuracy all = Accuracy.Pool(lines);
        return $"{all.Bias:F1} ± {all.Sd:F1} (lines from {lines.Min(line => line.Bias):F1} to {lines.Max(line => line.Bias):F1})";
    }
}
