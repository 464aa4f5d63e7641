using Gait.Benchmarks.Installer.Experiments;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Installer;

internal sealed class CalibrateBenchmark : IBenchmark
{
    private const int Lines = 300;

    // Clear of the seeds that the tests use.
    private const int FirstSeed = 100_000;

    public string Name => "calibrate";

    public string Description => "The bias that gait calibrate leaves on simulated lines 7% off their tape measure.";

    public Task RunAsync(string[] args)
    {
        CalibrationTrial[] trials = [.. Enumerable.Range(FirstSeed, Lines).Select(CalibrationTrial.Run).OfType<CalibrationTrial>()];
        Console.WriteLine($"{Lines} simulated lines, 15 walks each way; {Lines - trials.Length} refused for too few usable walks");
        Print("before", [.. trials.Select(trial => Math.Abs(trial.BiasBeforeCmS))]);
        Print("after", [.. trials.Select(trial => Math.Abs(trial.BiasAfterCmS))]);
        return Task.CompletedTask;
    }

    private static void Print(string when, double[] biasesCmS) =>
        Console.WriteLine(
            $"absolute bias {when,-6}  median {biasesCmS.Median():0.00}  90th percentile {biasesCmS.Percentile(90):0.00} cm/s");
}
