using Gait.Benchmarks.Firmware.Experiments;
using Gait.Data.Storage;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Service;

/// <summary>A simulated home with 2,500 firings a day, whose walks the firmware measured. Its record ends yesterday.</summary>
internal static class BusyRecord
{
    public const int YearDays = 364;

    public static readonly Home Home = SampleHomes.Flat() with { Name = StoredFleet.Name(0) };

    private static readonly Lazy<HomeHistory> Year = new(() =>
    {
        var simulator = new Simulator(Home, Seed: 1);
        var resident = new Resident { WalksPerDay = 100, MotionsPerDay = 2100 };
        Firing[] firings = [.. simulator.Firings(simulator.Live(resident, YearDays, WalkSeries.StartOfDayUtcMs(0)))];
        return new HomeHistory(Home, Accuracy.WalksOf(publish => Replay.Firings(Home, firings, publish)), firings);
    });

    /// <summary>One simulated year, repeated.</summary>
    public static void Store(Database database, int days)
    {
        long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        for (int left = days; left > 0; left -= YearDays)
        {
            long shiftMs = nowMs - (nowMs % LocalCalendar.DayMs) - WalkSeries.StartOfDayUtcMs(left);
            long untilMs = WalkSeries.StartOfDayUtcMs(Math.Min(left, YearDays));
            IEnumerable<Walk> walks = Year.Value.Walks.Where(walk => walk.UtcMs < untilMs);
            IEnumerable<Firing> firings = Year.Value.Firings.Where(firing => firing.UtcMs < untilMs);
            database.AddWalks(Home.Name, walks.Select(walk => walk with { Epoch = $"{left:x8}", UtcMs = walk.UtcMs + shiftMs }));
            database.AddFirings(Home.Name, firings.Select(firing => firing with { UtcMs = firing.UtcMs + shiftMs }));
        }

        database.StoreHome(Home);
    }

    /// <summary>Has the last day's records count as changed, as a new day's do.</summary>
    public static void TouchLastDay(Database database) => database.Session.Execute(
        "UPDATE day_revisions SET revision = revision + 1 WHERE utc_day = (SELECT max(utc_day) FROM day_revisions)");

    /// <summary>The CPU seconds that sqlite3 takes to unpack a database's firings to CSV: the median of three runs.</summary>
    public static async Task<double> FloorAsync(string db)
    {
        const string Query = "SELECT time_ms + (value ->> 0), value ->> 1, value ->> 2 FROM batches, json_each(events)";
        List<double> seconds = [];
        while (seconds.Count < 3)
        {
            seconds.Add((await TimedProcess.RunAsync("sqlite3", "-csv", db, Query)).CpuSeconds);
        }

        return seconds.Order().ElementAt(1);
    }
}
