using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware;

internal sealed class WiredBenchmark : IBenchmark
{
    private const int Lines = 20;

    public string Name => "wired";

    public string Description => "Wired lines beside X10, in the paper's experiment and on real tracks; takes the Jülich folder and a seed.";

    public Task RunAsync(string[] args)
    {
        string folder = args.FirstOrDefault() ?? Path.Combine("..", "shared", "data", "juelich");
        int[] seeds = [.. Enumerable.Range(args.Length > 1 ? int.Parse(args[1], null) : 10_000, Lines)];
        Console.WriteLine($"{Lines} simulated uncalibrated lines of each kind. Errors in cm/s.");
        Print("The paper's 882 simulated walks", part => WiredTrial.OnPaperWalks(part, seeds, walksEach: 882));
        Print("Real tracks", part => WiredTrial.OnTracks(part, seeds, folder));
        return Task.CompletedTask;
    }

    private static void Print(string title, Func<WiredPart?, WiredTrial> run)
    {
        Figures.Head(title, "caught", "of fast walks", "error", "flagged", "invented");
        foreach (WiredPart? part in (WiredPart?[])[null, .. WiredPart.All])
        {
            WiredTrial trial = run(part);
            Figures.Row(
                part?.Name ?? "x10", Figures.Percent(trial.Caught), Figures.Percent(trial.FastCaught), $"{trial.Bias:F1} ± {trial.Sd:F1}",
                Figures.Percent(trial.Flagged), $"{trial.Invented}");
        }
    }
}
