using Gait.Benchmarks.Firmware.Experiments;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Firmware;

internal sealed class TracksBenchmark : IBenchmark
{
    private const int FirstSeed = 10_000;
    private const int Lines = 20;

    public string Name => "tracks";

    public string Description => "Speed errors on real people's tracks under simulated sensors and radio; takes the Jülich folder.";

    public Task RunAsync(string[] args)
    {
        string folder = args.FirstOrDefault() ?? Path.Combine("..", "shared", "data", "juelich");
        Console.WriteLine($"Real tracks, each under {Lines} simulated uncalibrated lines. Speeds and errors in cm/s.");
        Figures.Head("run", "people", "true speed", "caught", "flagged 1 or 4", "error, usable", "error, all");
        List<TrackedWalk> all = [];
        foreach (string path in Directory.GetFiles(folder, "*.txt.gz").Order(StringComparer.Ordinal))
        {
            List<double[]> people = TrackedWalk.Read(path);
            TrackedWalk[] walks = [.. Enumerable.Range(FirstSeed, Lines)
                .SelectMany(seed => TrackedWalk.Play(people, new Simulator(SampleHomes.Line(), seed)))];
            Print(Path.GetFileName(path).Split('.')[0], walks);
            all.AddRange(walks);
        }

        Print("all", all);
        Figures.Head("the head, under the line", "people", "flag 1", "error, usable");
        PrintFlag($"advances under {TrackedWalk.StopCm} cm in some second", all.Where(walk => walk.Stops));
        PrintFlag("takes over twice as long in one gap as in another", all.Where(walk => walk.PaceRatio > 2));
        PrintFlag("takes 1.5 times to twice as long", all.Where(walk => walk.PaceRatio is > 1.5 and <= 2));
        PrintFlag("does none of these", all.Where(walk => walk is { Stops: false, PaceRatio: <= 1.5 }));
        return Task.CompletedTask;
    }

    private static void Print(string name, IReadOnlyList<TrackedWalk> walks)
    {
        TrackedWalk[] caught = [.. walks.Where(walk => walk.Found is not null)];
        Figures.Row(
            name, $"{walks.Count / Lines}", Figures.Spread(walks.Select(walk => walk.TrueCmS), "F0"),
            Figures.Percent((double)caught.Length / walks.Count), Figures.Percent(caught.Average(walk => walk.IsTrusted ? 0 : 1)),
            UsableErrors(caught), Figures.Spread(caught.Select(walk => walk.ErrorCmS)));
    }

    private static void PrintFlag(string name, IEnumerable<TrackedWalk> walks)
    {
        TrackedWalk[] all = [.. walks];
        double unsteady = all.Select(walk => walk.Found).OfType<Walk>().Select(walk => walk.Flags.HasFlag(WalkFlag.Unsteady) ? 1.0 : 0).Mean();
        Figures.Row(name, $"{all.Length / Lines}", Figures.Percent(unsteady), UsableErrors(all));
    }

    private static string UsableErrors(TrackedWalk[] walks) =>
        Figures.Spread(walks.Where(walk => walk.IsTrusted).Select(walk => walk.ErrorCmS));
}
