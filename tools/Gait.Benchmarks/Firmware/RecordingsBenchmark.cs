using Gait.Benchmarks.Firmware.Experiments;
using Gait.Model.Records;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Firmware;

internal sealed class RecordingsBenchmark : IBenchmark
{
    public string Name => "recordings";

    public string Description => "Walks found in the CASAS recordings; takes their folder.";

    public Task RunAsync(string[] args)
    {
        string folder = args.FirstOrDefault() ?? Path.Combine("..", "shared", "data");
        Figures.Head("recording", "clear passes found", "with all four firings", "walks", "steady", "usable", "their median, cm/s");
        Print("casas-adlmr", RecordedPasses.In(RecordedPasses.Adlmr, Directory.GetFiles(Path.Combine(folder, "casas-adlmr"), "*.txt")));
        Print("casas-home2", RecordedPasses.In(RecordedPasses.Home2, [Path.Combine(folder, "casas-home2.txt.gz")]));
        return Task.CompletedTask;
    }

    private static void Print(string name, RecordedPasses passes)
    {
        Walk[] usable = [.. passes.Walks.Where(walk => walk.IsTrusted())];
        Figures.Row(
            name, $"{passes.Found} of {passes.Clear}", $"{passes.FoundWhole}", $"{passes.Walks.Count}",
            $"{passes.Walks.Count(walk => !walk.Flags.HasFlag(WalkFlag.Unsteady))}", $"{usable.Length}",
            $"{usable.Select(walk => walk.SpeedMmS / 10.0).Median():F0}");
    }
}
