using System.Globalization;
using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Analysis;

/// <summary>Analyses rows of simulated homes. It takes the arguments <c>[HOMES] [PART...] [tuning]</c>.</summary>
internal sealed class SimulatedHomes(string[] args)
{
    public const int Year = 365;

    public int Count { get; } =
        args.Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int homes) ? homes : 0).FirstOrDefault(n => n > 0, 200);

    public bool IsTuning => args.Contains("tuning");

    public static string Share<T>(IReadOnlyCollection<T> items, Func<T, bool> test) =>
        items.Count == 0 ? "-" : $"{100.0 * items.Count(test) / items.Count:0.#}%";

    public static void Table(string title, string[] columns, IEnumerable<string[]> rows)
    {
        Console.WriteLine($"\n{title}\n\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => "---|"))}");
        foreach (string[] row in rows)
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }
    }

    public static int DayOf(long? utcMs) => (int)((utcMs.GetValueOrDefault() - WalkSeries.StartOfDayUtcMs(0)) / LocalCalendar.DayMs);

    /// <summary>In order. A delay counts the first changed day as 1, and is endless in a home with no such alarm.</summary>
    public static double[] Delays(IEnumerable<ChangesResult> homes, int fromDay, params ConditionKind[] kinds) =>
    [
        .. homes.Select(home => home.Conditions.Where(one => kinds.Contains(one.Kind))
            .Select(one => DayOf(one.FoundUtcMs) - fromDay + 1.0)
            .FirstOrDefault(delay => delay > 0, double.PositiveInfinity))
            .Order(),
    ];

    public static string Median(double[] delays) => delays[delays.Length / 2] is var days && double.IsFinite(days) ? $"{days}" : "none";

    public void RunParts(params (string Name, Action Run)[] parts)
    {
        Console.WriteLine($"{Count} simulated homes a row, on the {(IsTuning ? "seeds used for tuning" : "seeds kept from tuning")}.");
        foreach ((_, Action run) in parts.Where(part => args.Contains(part.Name) || !parts.Any(other => args.Contains(other.Name))))
        {
            run();
        }
    }

    /// <summary>The seeds differ from the tests'.</summary>
    public IEnumerable<int> Seeds(int row) => Enumerable.Range((IsTuning ? 1_000_000 : 5_000_000) + (row * 1000), Count);

    public ChangesResult[] Run(int days, Func<int, int, HomeHistory> draw) =>
        [.. Seeds(days).Select(seed => new HomeAnalyses(draw(days, seed)).Changes)];
}
