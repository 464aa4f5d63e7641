using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware;

internal sealed class HungBrokerBenchmark : IBenchmark
{
    public string Name => "hung-broker";

    public string Description => "[DAYS [FIRST-SEED]] Walks recorded through a day of a hung broker, and how soon they follow its return.";

    public Task RunAsync(string[] args)
    {
        int days = args.Length > 0 ? int.Parse(args[0], null) : 100;
        int firstSeed = args.Length > 1 ? int.Parse(args[1], null) : 1000;
        (string Name, Resident Resident)[] homes =
        [
            ("usual", new Resident()),
            ("busy", new Resident { WalksPerDay = 100, MotionsPerDay = 2350 }),
        ];
        Console.WriteLine("| broker | home | walks | recorded | worst day | days under 95% | restarts a day | longest delivery |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|");
        foreach (bool answersFirst in new[] { false, true })
        {
            foreach ((string name, Resident resident) in homes)
            {
                HungBroker[] runs = [.. Enumerable.Range(firstSeed, days).Select(seed => HungBroker.Run(seed, resident, answersFirst))];
                int walks = runs.Sum(run => run.Walks);
                Console.WriteLine(
                    $"| {(answersFirst ? "Answers, then hangs" : "Silent")} | {name} | {walks} "
                    + $"| {100.0 * runs.Sum(run => run.Recorded) / walks:F1}% | {runs.Min(run => 100.0 * run.Recorded / run.Walks):F1}% "
                    + $"| {runs.Count(run => run.Recorded < 0.95 * run.Walks)} of {days} | {runs.Average(run => run.Resets):F1} "
                    + $"| {runs.Max(run => run.DeliveryMs) / 60_000.0:F1} min |");
            }
        }

        return Task.CompletedTask;
    }
}
