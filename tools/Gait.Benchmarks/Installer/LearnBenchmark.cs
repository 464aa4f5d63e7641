using Gait.Benchmarks.Installer.Experiments;

namespace Gait.Benchmarks.Installer;

internal sealed class LearnBenchmark : IBenchmark
{
    private const int Homes = 2000;
    private const int FaultyHomes = 400;

    // Clear of the seeds that the tests use.
    private const int FirstSeed = 200_000;

    public string Name => "learn";

    public string Description => "How often gait learn is right after three walks each way, in simulated homes.";

    public Task RunAsync(string[] args)
    {
        LearnTrial[] trials = [.. Enumerable.Range(FirstSeed, Homes).Select(LearnTrial.Run)];
        Console.WriteLine($"{Homes} simulated homes");
        foreach (TrialOutcome outcome in Enum.GetValues<TrialOutcome>())
        {
            Console.WriteLine(
                $"{outcome,-8} line {Count(trials, outcome)}   rooms {trials.Count(trial => trial.Rooms == outcome),5}");
        }

        foreach (bool known in new[] { true, false })
        {
            LearnTrial[] faulty =
                [.. Enumerable.Range(FirstSeed, FaultyHomes).Select(seed => LearnTrial.WithADeadSensor(seed, known))];
            Console.WriteLine(
                $"one line sensor dead in {FaultyHomes} homes, addresses {(known ? "known" : "unknown")}: "
                + $"refused {faulty.Count(trial => trial.Line == TrialOutcome.Refused)}, wrong {Count(faulty, TrialOutcome.Wrong)}");
        }

        return Task.CompletedTask;
    }

    private static string Count(LearnTrial[] trials, TrialOutcome outcome) =>
        $"{trials.Count(trial => trial.Line == outcome),5} "
        + $"({trials.Count(trial => trial.Line == outcome && trial.Warned),3} with a warning)";
}
