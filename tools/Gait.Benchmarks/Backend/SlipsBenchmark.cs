using System.Globalization;
using Gait.Benchmarks.Backend.Experiments;
using Gait.Data.Storage;
using Gait.Testing;

namespace Gait.Benchmarks.Backend;

internal sealed class SlipsBenchmark : IBenchmark
{
    public string Name => "slips";

    public string Description => "Gateways, broker and collector under random mixes of operators' slips. [RUNS [FIRST SEED]]";

    public Task RunAsync(string[] args)
    {
        int runs = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 1000;
        int firstSeed = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 100_000;
        using var folder = new TempFolder();
        string empty = folder.PathOf("empty.db");
        Database.Open(empty, create: true).Dispose();
        List<SlipOutcome> outcomes = [];
        for (int seed = firstSeed; seed < firstSeed + runs; seed++)
        {
            using var run = new SlipRun(seed, empty);
            outcomes.Add(run.Run());
            if (runs == 1)
            {
                Console.WriteLine(string.Join('\n', run.Story));
            }
        }

        Console.WriteLine($"{runs} simulated runs from seed {firstSeed}, {outcomes.Sum(outcome => outcome.Slips.Count)} faults.");
        Console.WriteLine("\n| walks | number | in runs |\n|---|--:|--:|");
        Print("measured", outcome => outcome.Measured);
        Print("stored with a true time", outcome => outcome.StoredTrue);
        Print("stored with flag 8", outcome => outcome.StoredFlagged);
        Print("erased, and stayed so", outcome => outcome.Erased);
        Print("absent, and counted by status", outcome => outcome.Counted);
        Print("destroyed before anything could tell of them", outcome => outcome.Unknowable);
        Print("of those, with a status that shows nothing wrong", outcome => outcome.Unannounced);
        Print("counted by status, though not absent", outcome => outcome.Overcounted);
        Print("breaches of the invariant", outcome => outcome.Breaches.Count);
        Console.WriteLine("\nThe runs in which status is wrong or silent:\n\n```");
        outcomes.FindAll(outcome => outcome.Breaches.Count + outcome.Overcounted + outcome.Unannounced > 0).ForEach(Console.WriteLine);
        Console.WriteLine("```");
        return Task.CompletedTask;

        void Print(string what, Func<SlipOutcome, int> count) =>
            Console.WriteLine($"| {what} | {outcomes.Sum(count):N0} | {outcomes.Count(outcome => count(outcome) > 0):N0} |");
    }
}
