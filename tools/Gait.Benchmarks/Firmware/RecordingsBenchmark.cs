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
        Print("casas-adlmr", RecordedPasses.In(RecordedPasses.Adlmr, Directory.GetFiles(Path.Combine(folder, "casas-adlmr"), "*.txt")));
        Print("casas-home2", RecordedPasses.In(RecordedPasses.Home2, [Path.Combine(folder, "casas-home2.txt.gz")]));
        return Task.CompletedTask;
    }

    private static void Print(string name, RecordedPasses passes)
    {
        Walk[] steady = [.. passes.Walks.Where(walk => !walk.Flags.HasFlag(WalkFlag.Unsteady))];
        Console.WriteLine($"{name}: {passes.Found} of {passes.Clear} clear passes found, {passes.FoundWhole} with all four firings; "
            + $"{passes.Walks.Count} walks in all, {steady.Length} steady, median {steady.Select(walk => walk.SpeedMmS / 10.0).Median():F0} cm/s");
    }
}
