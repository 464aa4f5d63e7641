using System.Globalization;
using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Server.Watching;
using Gait.Testing;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Service;

/// <summary>
/// What a long record costs: CPU time as a multiple of the floor, and peak memory. Every process has a heap of 256 MB at most.
/// With GAIT_BENCHMARK_FOLDER set, the databases are kept there for the next run.
/// </summary>
internal sealed class DaysBenchmark : IBenchmark
{
    /// <summary>By years, with 0 for a month.</summary>
    private static readonly Dictionary<string, (string Name, int Days)> Lengths = new()
    {
        ["0"] = ("a month", 28),
        ["1"] = ("a year", BusyRecord.YearDays),
        ["4"] = ("four years", 4 * BusyRecord.YearDays),
        ["10"] = ("ten years", 10 * BusyRecord.YearDays),
    };

    public string Name => "days";

    public string Description => "The daily pass, the pages and the commands on a long record. [YEARS ...] [WORD ...] pick columns and rows.";

    public async Task RunAsync(string[] args)
    {
        using var temp = new TempFolder();
        string folder = Environment.GetEnvironmentVariable("GAIT_BENCHMARK_FOLDER") ?? temp.Root;
        string[] years = args.Any(Lengths.ContainsKey) ? [.. args.Where(Lengths.ContainsKey)] : [.. Lengths.Keys];
        string[] rows = [.. args.Except(years)];
        string FileOf(string length) => Stored(Path.Combine(folder, $"{Lengths[length].Days}.db"), Lengths[length].Days);
        string[] files = Array.ConvertAll(years, FileOf);
        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", "0x10000000");
        double floor = await BusyRecord.FloorAsync(FileOf("1"));
        using (var year = Database.Open(FileOf("1")))
        {
            Console.WriteLine(
                $"A simulated home with {year.ReadFirings(BusyRecord.Home.Name, Period.All).Count() / BusyRecord.YearDays:N0} firings and "
                + $"{year.Session.Number("SELECT count(*) FROM walks") / BusyRecord.YearDays} walks a day, in SQLite. The floor is sqlite3 "
                + $"unpacking a year of its firings to CSV, which took {floor:F2} s of CPU. Each cell gives CPU time in floors, and peak MB.\n");
        }

        Console.WriteLine($"| work | {string.Join(" | ", years.Select(length => Lengths[length].Name))} |");
        Console.WriteLine($"|---|{string.Concat(years.Select(_ => "---|"))}");
        string output = temp.PathOf("report.html");
        await RowAsync("Storing every day, once", FirstAsync);
        await RowAsync("`status`, which has to analyse", StatusAsync);
        await RowAsync("`status` again", StatusAsync);
        await RowAsync("The daily pass, in a warm process", db => Task.FromResult(Pass(db)));
        await RowAsync("A first look at the home's page, in a warm service", db => PageAsync(db, ""));
        await RowAsync("`report`, which has to train its model", db => UntrainedAsync(db, output));
        await RowAsync("The page of the papers' methods", db => PageAsync(db, "?view=methods"));
        foreach (string method in (string[])["changes", "daily", "trajectories"])
        {
            await CommandAsync($"analyze {method}");
        }

        await CommandAsync("report", "--out", output);
        await CommandAsync("export daily");
        await CommandAsync("export walks");
        await CommandAsync("export firings --format fhir");

        Task CommandAsync(string words, params string[] more) =>
            RowAsync($"`{words}`", db => TimedProcess.GaitAsync([.. words.Split(' '), "--home", BusyRecord.Home.Name, "--db", db, .. more]));

        async Task RowAsync(string work, Func<string, Task<TimedProcess>> run)
        {
            if (rows.Length > 0 && !rows.Any(work.Contains))
            {
                return;
            }

            List<string> cells = [];
            foreach (string db in files)
            {
                TimedProcess cost = await run(db);
                cells.Add(string.Create(CultureInfo.InvariantCulture, $"{cost.CpuSeconds / floor:F2}{(cost.PeakMb > 0 ? $", {cost.PeakMb:F0} MB" : "")}"));
            }

            Console.WriteLine($"| {work} | {string.Join(" | ", cells)} |");
        }
    }

    private static string Stored(string db, int days)
    {
        if (!File.Exists(db))
        {
            using var database = Database.Open(db, create: true);
            BusyRecord.Store(database, days);
        }

        return db;
    }

    private static Task<TimedProcess> FirstAsync(string db)
    {
        using var database = Database.Open(db);
        database.Session.Execute("DELETE FROM days; DELETE FROM day_results; DELETE FROM watched");
        return TimedProcess.GaitAsync("analyze", "changes", "--home", BusyRecord.Home.Name, "--db", db);
    }

    private static Task<TimedProcess> StatusAsync(string db) => TimedProcess.GaitAsync("status", "--db", db);

    private static Task<TimedProcess> UntrainedAsync(string db, string output)
    {
        using var database = Database.Open(db);
        database.Session.Execute("DELETE FROM day_results");
        return TimedProcess.GaitAsync("report", "--home", BusyRecord.Home.Name, "--db", db, "--out", output);
    }

    /// <summary>The median of the later rounds, by which time the code has been compiled in full, as it is in a fleet's pass.</summary>
    private static TimedProcess Pass(string db)
    {
        using var database = Database.Open(db);
        List<double> seconds = [];
        while (seconds.Count < 3 || seconds.Sum() < 5)
        {
            BusyRecord.TouchLastDay(database);
            TimeSpan start = Environment.CpuUsage.TotalTime;
            HomeAnalyses analyses = database.Analyses(database.HomeOrStandIn(BusyRecord.Home.Name), Period.All);
            _ = (HomeFigures.Of(analyses).ToJson(), analyses.Conditions);
            seconds.Add((Environment.CpuUsage.TotalTime - start).TotalSeconds);
        }

        return new TimedProcess(seconds.Skip(seconds.Count / 2).Median(), PeakMb: 0);
    }

    /// <summary>The median of the later looks. The service keeps nothing between two, and each finds the last day changed.</summary>
    private static async Task<TimedProcess> PageAsync(string db, string page)
    {
        using var database = Database.Open(db);
        using Mosquitto broker = await Mosquitto.StartOpenAsync();
        using var service = new MeasuredService(db, broker);
        await service.WaitUntilAsync(() => service.Analysed(database) == 1);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = service.Address };
        client.DefaultRequestHeaders.Authorization = new("Bearer", (await service.Gait.FirstNote).Split("?token=")[1]);
        client.Timeout = TimeSpan.FromMinutes(10);
        List<double> seconds = [];
        while (seconds.Count < 2 || seconds.Sum() < 4)
        {
            BusyRecord.TouchLastDay(database);
            service.Gait.Sample();
            TimeSpan start = service.Gait.Cpu;
            await client.GetStringAsync(new Uri($"homes/{BusyRecord.Home.Name}{page}", UriKind.Relative));
            service.Gait.Sample();
            seconds.Add((service.Gait.Cpu - start).TotalSeconds);
        }

        return new TimedProcess(seconds.Skip(seconds.Count / 2).Median(), service.Gait.PeakMb);
    }
}
