using System.Globalization;
using Gait.Data.Storage;
using Gait.Model.Time;
using Gait.Server.Watching;
using Gait.Testing;

namespace Gait.Benchmarks.Service;

/// <summary>
/// The daily pass of `gait serve` on PostgreSQL, on a quarter of the homes and on all of them, so that the difference leaves out the
/// start. The homes are copies of one. To fit on a small disk, a copy has every stored day but only its last week's walks and batches.
/// </summary>
internal sealed class PassBenchmark : IBenchmark
{
    private const int Fleet = 100_000;

    public string Name => "serve-pass";

    public string Description => "The daily pass on PostgreSQL, over busy homes with a year of record each. [HOMES]";

    public async Task RunAsync(string[] args)
    {
        int homes = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 2000;
        using Mosquitto broker = await Mosquitto.StartOpenAsync();
        await using PostgresServer server = await PostgresServer.StartAsync();
        using var database = Database.Open(server.Url, create: true);
        BusyRecord.Store(database, BusyRecord.YearDays);
        database.History(BusyRecord.Home, Period.All);
        Console.WriteLine(
            $"Simulated homes. One home-year takes {Megabytes("walks"):F1} MB of walks, {Megabytes("batches"):F1} MB of imported firings "
            + $"and {Megabytes("days"):F1} MB of stored days.\n");
        Console.WriteLine("| homes | service, CPU s | PostgreSQL, CPU s | service, peak MB |\n|---|---|---|---|");
        List<(int Homes, double Service, double Server)> runs = [];
        foreach (int count in (int[])[homes / 4, homes])
        {
            Copy(database, Math.Max(1, runs.LastOrDefault().Homes), count);
            BusyRecord.TouchLastDay(database);
            database.Session.Execute("VACUUM ANALYZE");
            double serverBefore = EndedBackendsCpuSeconds(server);
            (double serviceSeconds, double peakMb) = await PassAsync(count);
            await Task.Delay(2000);
            runs.Add((count, serviceSeconds, EndedBackendsCpuSeconds(server) - serverBefore));
            Console.WriteLine($"| {count:N0} | {serviceSeconds:F1} | {runs[^1].Server:F1} | {peakMb:F0} |");
        }

        int further = runs[1].Homes - runs[0].Homes;
        (double service, double postgres) = ((runs[1].Service - runs[0].Service) / further, (runs[1].Server - runs[0].Server) / further);
        Console.WriteLine(
            $"\nEach further home costs the service {1000 * service:F0} ms of CPU and PostgreSQL {1000 * postgres:F0} ms. "
            + $"At that rate, {Fleet:N0} such homes take {Fleet * service / 3600:F1} and {Fleet * postgres / 3600:F1} core-hours a day.");

        double Megabytes(string table) => database.Session.Number($"SELECT pg_total_relation_size('{table}')").GetValueOrDefault() / 1e6;

        async Task<(double CpuSeconds, double PeakMb)> PassAsync(int count)
        {
            using var running = new MeasuredService(server.Url, broker);
            await running.WaitUntilAsync(() => running.Analysed(database) == count);
            return (running.Gait.Cpu.TotalSeconds, running.Gait.PeakMb);
        }
    }

    private static void Copy(Database database, int from, int until)
    {
        string lastWeek = $"home = $2 AND time_ms >= {DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - (7 * LocalCalendar.DayMs)}";
        StoredFleet.Copy(
            database,
            from,
            until,
            drawn: 1,
            $"INSERT INTO walks SELECT $1, epoch, seq, time_ms, direction, speed_mm_s, at_ms, flags FROM walks WHERE {lastWeek}",
            $"INSERT INTO batches SELECT $1, epoch, seq, time_ms, flags, events FROM batches WHERE {lastWeek}",
            "INSERT INTO day_revisions SELECT $1, utc_day, revision FROM day_revisions WHERE home = $2 "
            + "ON CONFLICT (home, utc_day) DO UPDATE SET revision = excluded.revision",
            "INSERT INTO days SELECT $1, day, method, revision, walks, summary, runs FROM days WHERE home = $2",
            "INSERT INTO home_files SELECT $1, replace(file, $2, $1), stored_ms FROM home_files WHERE home = $2",
            "INSERT INTO imported SELECT $1 FROM imported WHERE home = $2");
    }

    /// <summary>The children's user and system time, fields 16 and 17 of Linux's /proc/PID/stat, in hundredths of a second.</summary>
    private static double EndedBackendsCpuSeconds(PostgresServer server)
    {
        string pid = File.ReadLines(Path.Combine(server.SocketFolder, "data", "postmaster.pid")).First();
        return File.ReadAllText($"/proc/{pid}/stat").Split(' ')[15..17].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture)) / 100.0;
    }
}
