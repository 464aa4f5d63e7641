using System.Globalization;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>Prints the line's figures as Markdown tables, and reads the arguments that its benchmarks share.</summary>
internal static class Figures
{
    /// <summary>The seeds of a benchmark that takes a number of lines a row, and then a first seed.</summary>
    public static int[] Seeds(string[] args, int usualCount, int usualFirst) =>
    [
        .. Enumerable.Range(
            args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : usualFirst,
            args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : usualCount),
    ];

    public static void Head(params string[] titles)
    {
        Console.WriteLine();
        Row(titles);
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", titles.Length)) + "|");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Percent(double share) => $"{100 * share:F1}%";

    public static string Spread(IEnumerable<double> values, string format = "F1")
    {
        (double mean, double sd) = values.MeanStandardDeviation();
        return $"{mean.ToString(format, null)} ± {sd.ToString(format, null)}";
    }

    /// <summary>Each alert, with the number of runs that raised it.</summary>
    public static string Alerts(IEnumerable<LineRun> runs) => string.Join(
        ", ",
        runs.SelectMany(run => run.Raised.Select(raised => raised.Alert.Name).Distinct())
            .CountBy(name => name).Select(count => $"`{count.Key}` {count.Value}"));
}
