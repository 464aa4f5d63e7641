using System.Diagnostics;
using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Trajectories;
using Gait.Analysis.Walkers;
using Gait.Model.Records;
using Gait.Model.Tags;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;

namespace Gait.Benchmarks.Activity;

internal sealed class ActivityCostBenchmark : IBenchmark
{
    public string Name => "activity-cost";

    public string Description => "Time and allocation of the walkers stage and of trajectories on one and five simulated years.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine("| years | firings | method | wall s | CPU s | allocated MB |\n|---|---|---|---|---|---|");
        foreach (int years in new[] { 1, 5 })
        {
            var simulator = new Simulator(MeasuredFlat.Home, Seed: 1);
            var couple = new TaggedHome(Seed: 1);
            (IReadOnlyList<TaggedWalk> walks, IEnumerable<TagSample> samples) = couple.Live(365 * years);
            var tags = new TagData(couple.Calibrate(), [.. samples]);
            Firing[] firings = [.. simulator.Firings(simulator.Live(new Resident { MotionsPerDay = 2600 }, 365 * years))];
            var observations = new Observations(new HomeHistory(MeasuredFlat.Home, [.. walks.Select(walk => walk.Walk)], firings));

            _ = observations.Line;
            string size = $"{years} | {firings.Length:N0}";
            List<RoomDay> rooms = [];
            Measure($"{size} | the digest of each day's firings", () => rooms = [.. DaySummary.Of(observations.History).Select(day => day.Rooms)]);
            Measure($"{size} | trajectories", () => TrajectoryAnalysis.Run(observations));
            Measure($"{size} | walkers and days", () => WalkerStage.Run(observations, rooms, new HouseholdHints()));
            Measure($"{size} | the same with tags", () => WalkerStage.Run(observations, rooms, new HouseholdHints { Tags = tags }));
        }

        return Task.CompletedTask;
    }

    private static void Measure(string label, Action method)
    {
        long bytes = GC.GetTotalAllocatedBytes();
        TimeSpan cpu = Environment.CpuUsage.TotalTime;
        var wall = Stopwatch.StartNew();
        method();
        Console.WriteLine($"| {label} | {wall.Elapsed.TotalSeconds:F2} | {(Environment.CpuUsage.TotalTime - cpu).TotalSeconds:F2} "
            + $"| {(GC.GetTotalAllocatedBytes() - bytes) / 1e6:F0} |");
    }
}
