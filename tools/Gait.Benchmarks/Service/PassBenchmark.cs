using System.Globalization;
using Gait.Data.Storage;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using Gait.Testing;

namespace Gait.Benchmarks.Service;

/// <summary>The daily pass, from the start of the process to the last home, on a quarter of the homes and on all of them.</summary>
internal sealed class PassBenchmark : IBenchmark
{
    private const int Days = 365;

    public string Name => "serve-pass";

    public string Description => "The daily pass over homes with a year of walks each, or of firings too. [HOMES [firings]]";

    public async Task RunAsync(string[] args)
    {
        int homes = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 1000;
        bool firings = args is [_, "firings"];
        using var folder = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartOpenAsync();
        string db = folder.PathOf("gait.db");
        using var database = Database.Open(db, create: true);
        List<(int Homes, double Seconds, double CpuSeconds)> runs = [];
        foreach (int count in (int[])[homes / 4, homes])
        {
            Func<int, HomeHistory> draw = firings ? BusyFlat : StoredFleet.Walks(Days, slowingEvery: 10);
            StoredFleet.Add(database, runs.LastOrDefault().Homes, count, Days, draw, drawn: firings ? 1 : StoredFleet.Drawn);
            if (firings)
            {
                await PassAsync(count, "first pass");

                // A new day changes the last season, and leaves the others as they were.
                database.Session.Execute(
                    "DELETE FROM batches WHERE time_ms = (SELECT max(time_ms) FROM batches WHERE time_ms < $1)",
                    DateTimeOffset.UtcNow.AddDays(-3).ToUnixTimeMilliseconds());
            }

            runs.Add(await PassAsync(count, "daily pass"));
        }

        int further = runs[1].Homes - runs[0].Homes;
        Console.WriteLine(
            $"Each further home: {1000 * (runs[1].Seconds - runs[0].Seconds) / further:F0} ms, "
            + $"CPU {1000 * (runs[1].CpuSeconds - runs[0].CpuSeconds) / further:F0} ms. "
            + $"Four times the homes take {runs[1].Seconds / runs[0].Seconds:F1} times as long.");

        async Task<(int, double, double)> PassAsync(int count, string label)
        {
            using var service = new MeasuredService(db, broker);
            await service.WaitUntilAsync(() => service.Analysed(database) == count);
            (double seconds, double cpuSeconds) = (service.Seconds, service.Gait.Cpu.TotalSeconds);
            Console.WriteLine(
                $"{count,6:N0} homes, {database.Session.Number("SELECT count(*) FROM walks"):N0} walks, {label}: {seconds:F1} s, "
                + $"CPU {cpuSeconds:F1} s, peak {service.Gait.PeakMb:F0} MB");
            return (count, seconds, cpuSeconds);
        }
    }

    // The home of the collect benchmark.
    private static HomeHistory BusyFlat(int index) =>
        SimulatedHistory.Of(SampleHomes.Flat(), new Resident { WalksPerDay = 100, MotionsPerDay = 2350 }, Days, seed: index + 1);
}
