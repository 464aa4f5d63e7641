using Gait.Benchmarks.Backend.Experiments;
using Gait.Benchmarks.Service;
using Gait.Data.Storage;
using Gait.Testing;

namespace Gait.Benchmarks.Backend;

/// <summary>What `gait export study` costs, and how right its hours out of home are.</summary>
internal sealed class StudyBenchmark : IBenchmark
{
    private const int Homes = 250;
    private const int BusyHomes = 4;

    public string Name => "study";

    public string Description => "The cost of exporting a study, and the error of its hours out of home. [cost | hours] picks one.";

    public async Task RunAsync(string[] args)
    {
        if (args is not ["cost"])
        {
            PrintHoursOut();
        }

        if (args is not ["hours"])
        {
            await PrintCostAsync();
        }
    }

    private static void PrintHoursOut()
    {
        Console.WriteLine("Hours out of home in a simulated flat: 20 homes of 60 days in each row, with the seeds 1001 to 1020.\n");
        Console.WriteLine("| home | mean error, minutes a day | days within half an hour | days without a figure |\n|---|---|---|---|");
        foreach (OutingTrial trial in OutingTrial.All)
        {
            double?[] errors = [.. Enumerable.Range(1001, 20).SelectMany(seed => trial.Errors(days: 60, seed))];
            double[] sizes = [.. errors.OfType<double>().Select(Math.Abs)];
            Console.WriteLine(
                $"| {trial.Name} | {60 * sizes.Average():F1} | {100.0 * sizes.Count(size => size <= 0.5) / sizes.Length:F1}% "
                + $"| {errors.Length - sizes.Length} |");
        }

        Console.WriteLine();
    }

    private static async Task PrintCostAsync()
    {
        using var temp = new TempFolder();
        (string lines, string busy) = (temp.PathOf("lines.db"), temp.PathOf("busy.db"));
        using (var database = Database.Open(lines, create: true))
        {
            StoredFleet.Add(database, 0, Homes, BusyRecord.YearDays, StoredFleet.Walks(BusyRecord.YearDays, slowingEvery: 10));
        }

        using (var database = Database.Open(busy, create: true))
        {
            BusyRecord.Store(database, BusyRecord.YearDays);
            StoredFleet.Add(
                database, 1, BusyHomes, BusyRecord.YearDays, _ => throw new InvalidOperationException("All are copies."), drawn: 1);
        }

        Console.WriteLine("Simulated homes of one year each, in SQLite. A first export also stores the days, as the service does daily.\n");
        Console.WriteLine("| study | export | CPU, s | peak MB |\n|---|---|---|---|");
        string plain = $"{Homes} homes with 18 walks a day and no firings";
        string rooms = $"{BusyHomes} homes with 100 walks and 2,500 firings a day";
        await RowAsync(plain, "The first", lines);
        await RowAsync(plain, "A later one", lines);
        await RowAsync(rooms, "The first, with `--no-room-speed`", busy, "--no-room-speed");
        await RowAsync(rooms, "A later one, with `--no-room-speed`", busy, "--no-room-speed");
        await RowAsync(rooms, "The day's first with the speed from rooms", busy);

        async Task RowAsync(string study, string export, string db, params string[] more)
        {
            TimedProcess cost = await TimedProcess.GaitAsync(["export", "study", "--db", db, "--out", temp.PathOf("study"), .. more]);
            Console.WriteLine($"| {study} | {export} | {cost.CpuSeconds:F1} | {cost.PeakMb:F0} |");
        }
    }
}
