using Gait.Analysis.Common;
using Gait.Analysis.Trajectories;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Activity;

internal sealed class TrajectoriesBenchmark : IBenchmark
{
    private const int Days = 84;

    private static readonly int[] Seeds = [11, 12, 13, 14, 15];

    public string Name => "trajectories";

    public string Description => "Weekly speeds along a path against a simulated resident's true speed.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine("| true cm/s | rest s | weeks | speed | SD between weeks | length / lambda | length / mean time "
            + "| interval holds the true speed | interval holds the path's long-run speed |");
        foreach (double trueCmS in new[] { 50, 70, 80, 110 })
        {
            Trajectory[] paths = [.. Seeds.SelectMany(seed => Simulate(trueCmS, seed))];
            TrajectoryWeek[] weeks = [.. paths.SelectMany(path => path.Weeks)];
            Estimate[] speeds = [.. weeks.Select(week => week.Speed!)];
            double longRun = paths.Average(path => path.Speed!.Value);
            double plain =
                paths.Average(path => path.LengthM!.Value / path.Fits.Single(fit => fit.Model == DurationModel.Poisson).Lambda);
            double Holding(double speed) => speeds.Average(week => week.Low <= speed && speed <= week.High ? 100 : 0);
            Console.WriteLine($"| {trueCmS} | {paths.Min(path => path.RestS)} to {paths.Max(path => path.RestS)} | {weeks.Length} "
                + $"| {100 * speeds.Average(week => week.Value):F1} | "
                + $"{100 * speeds.Select(week => week.Value).StandardDeviation():F1} "
                + $"| {100 * weeks.Average(week => week.LambdaSpeed):F1} | {100 * plain:F1} "
                + $"| {Holding(trueCmS / 100):F0}% | {Holding(longRun):F0}% |");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<Trajectory> Simulate(double speedCmS, int seed)
    {
        // The true speed is the same every day, so that each week has the same truth.
        var resident = new Resident { SpeedCmS = _ => speedCmS, BetweenDaysSdCmS = 0 };
        var simulator = new Simulator(MeasuredFlat.Home, seed);
        var history = new HomeHistory(MeasuredFlat.Home, [], [.. simulator.Firings(simulator.Live(resident, Days))]);
        return TrajectoryAnalysis.Run(new Observations(history)).Trajectories.Where(trajectory => trajectory.Predefined);
    }
}
