using Gait.Benchmarks.Firmware.Experiments;
using Gait.Benchmarks.Installer.Experiments;

namespace Gait.Benchmarks.Installer;

internal sealed class LearnBenchmark : IBenchmark
{
    private const int Homes = 2000;

    // Clear of the seeds that the tests use.
    private const int FirstSeed = 200_000;

    public string Name => "learn";

    public string Description => "How often gait learn is right after three walks each way, in simulated homes.";

    public Task RunAsync(string[] args)
    {
        int[] seeds = Figures.Seeds(args, Homes, FirstSeed);
        Console.WriteLine($"Simulated X10 homes from seed {seeds[0]}, with room sensors near the line and neighbours on the air. "
            + "No address is known beforehand, unless the row says so.");
        Figures.Head("line", "homes", "right", "refused", "wrong, with a warning", "wrong, without", "rooms named rightly; wrongly");
        foreach (int sensors in (int[])[4, 3])
        {
            int[] few = seeds[..(seeds.Length / 5)];
            Print($"{sensors} sensors", seeds.Select(seed => LearnTrial.OnALineOf(sensors, seed)));
            Print($"{sensors}, one dead", few.Select(seed => LearnTrial.WithADeadSensor(seed, addressesKnown: false, sensors)));
            Print($"{sensors}, one dead, addresses known",
                few.Select(seed => LearnTrial.WithADeadSensor(seed, addressesKnown: true, sensors)));
        }

        return Task.CompletedTask;
    }

    private static void Print(string name, IEnumerable<LearnTrial> trials)
    {
        LearnTrial[] all = [.. trials];
        string Count(Func<LearnTrial, bool> test) => $"{all.Count(test)}";
        Figures.Row(
            name, $"{all.Length}", Count(trial => trial.Line == TrialOutcome.Right), Count(trial => trial.Line == TrialOutcome.Refused),
            Count(trial => trial is { Line: TrialOutcome.Wrong, Warned: true }),
            Count(trial => trial is { Line: TrialOutcome.Wrong, Warned: false }),
            $"{Count(trial => trial.Rooms == TrialOutcome.Right)}; {Count(trial => trial.Rooms == TrialOutcome.Wrong)}");
    }
}
