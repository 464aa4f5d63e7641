using System.Diagnostics;
using System.Globalization;
using Gait.Benchmarks.Backend;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Analysis;

/// <summary>
/// Runs `gait report` as a process of its own, so that start-up, reading the database and peak memory all count.
/// </summary>
internal sealed class ReportBenchmark : IBenchmark
{
    private const int FiveYears = 1826;

    public string Name => "report";

    public string Description => "Time and memory of gait report on up to five years of one home. [DAYS ...]";

    public async Task RunAsync(string[] args)
    {
        int[] lengths = args.Length > 0
            ? [.. args.Select(days => int.Parse(days, CultureInfo.InvariantCulture))]
            : [FiveYears / 4, FiveYears / 2, FiveYears];
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gait-report-");
        try
        {
            foreach (int days in lengths)
            {
                string stem = Path.Combine(folder.FullName, $"{days}");
                string stored = Store(stem, days);
                Console.WriteLine($"{days,5} days, {stored}: {await ReportAsync(stem)}");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string Store(string stem, int days)
    {
        var resident = new Resident { SpeedCmS = day => 90 - (day / 100), WalksPerDay = 100, MotionsPerDay = 2200 };
        HomeHistory history = SimulatedHistory.Of(SampleHomes.Flat(), resident, days, seed: 1);
        HomeFile.Save(history.Home, $"{stem}.json");
        using var database = Database.Open($"{stem}.db", create: true);
        database.AddWalks(history.Home.Name, history.Walks);
        database.AddFirings(history.Home.Name, history.Firings);
        return $"{history.Firings.Count,9:N0} firings, {history.Walks.Count,7:N0} walks";
    }

    private static async Task<string> ReportAsync(string stem)
    {
        var clock = Stopwatch.StartNew();
        using var gait = new MeasuredGait("report", "--config", $"{stem}.json", "--db", $"{stem}.db", "--out", $"{stem}.html");
        await gait.FinishAsync();
        return $"{clock.Elapsed.TotalSeconds:F1} s wall, {gait.Cpu.TotalSeconds:F1} s CPU, {gait.PeakMb:F0} MB peak, "
            + $"page {new FileInfo($"{stem}.html").Length / 1e6:F1} MB";
    }
}
