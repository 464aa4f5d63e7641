using System.Diagnostics;
using System.Globalization;
using System.Text;
using Gait.Data.Storage;
using Gait.Simulation.Demo;
using Gait.Testing;

namespace Gait.Benchmarks.Service;

/// <summary>The fleet page of a large fleet. The page reads no walks, so a few homes are analysed and their rows are copied.</summary>
internal sealed class FleetPageBenchmark : IBenchmark
{
    private const int Days = 365;
    private const int Rounds = 8;

    public string Name => "serve-page";

    public string Description => "How long the fleet page takes to answer. [HOMES]";

    public async Task RunAsync(string[] args)
    {
        int homes = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 10_000;
        using var folder = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartOpenAsync();
        string db = folder.PathOf("gait.db");
        using var database = Database.Open(db, create: true);
        StoredFleet.Add(database, 0, StoredFleet.Drawn, Days, StoredFleet.Walks(Days, 4));
        using var service = new MeasuredService(db, broker);
        await service.WaitUntilAsync(() => service.Analysed(database) == StoredFleet.Drawn);
        long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        StoredFleet.Copy(
            database,
            StoredFleet.Drawn,
            homes,
            StoredFleet.Drawn,
            "INSERT INTO watched (home, since_ms, due_ms, analysed_ms, figures) "
            + "SELECT $1, since_ms, due_ms, analysed_ms, figures FROM watched WHERE home = $2",
            "INSERT INTO home_files SELECT $1, file, stored_ms FROM home_files WHERE home = $2",
            "INSERT INTO alarms (id, home, kind, subject, day, raised_ms, summary, history) "
            + "SELECT replace(id, $2, $1), $1, kind, subject, day, raised_ms, summary, history FROM alarms WHERE home = $2",
            $"INSERT INTO health (home, time_ms, heard_ms, payload) SELECT $1, {nowMs}, {nowMs}, "
            + $"'{Encoding.UTF8.GetString(DemoFleet.Homes[0].Health(nowMs))}' WHERE $2 <> ''");

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = service.Address };
        client.DefaultRequestHeaders.Authorization = new("Bearer", (await service.Gait.FirstNote).Split("?token=")[1]);
        Console.WriteLine(
            $"{homes:N0} homes, {database.Session.Number("SELECT count(*) FROM alarms"):N0} alarms. Each request is made {Rounds} times.");
        Console.WriteLine("\n| request | median | slowest | CPU for each |\n|---|--:|--:|--:|");
        foreach (string path in (string[])["/", "/?sort=-slope&page=100", "/?show=slowing&q=7", "/api/homes", "/metrics"])
        {
            List<double> seconds = [];
            service.Gait.Sample();
            TimeSpan cpu = service.Gait.Cpu;
            for (int round = 0; round < Rounds; round++)
            {
                long start = Stopwatch.GetTimestamp();
                await client.GetByteArrayAsync(path);
                seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            }

            service.Gait.Sample();
            Console.WriteLine(
                $"| `{path}` | {seconds.Order().ElementAt(Rounds / 2):F2} s | {seconds.Max():F2} s | "
                + $"{(service.Gait.Cpu - cpu).TotalSeconds / Rounds:F2} s |");
        }

        if (!(await client.GetStringAsync("/")).Contains($"{homes:N0} homes", StringComparison.Ordinal))
        {
            throw new InvalidOperationException("The page does not count every home.");
        }
    }
}
