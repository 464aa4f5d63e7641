using Gait.Data.Storage;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Service;

/// <summary>Fills a database with simulated homes whose records end yesterday. A few are drawn, and the rest are copies of them.</summary>
internal static class StoredFleet
{
    public const int Drawn = 20;

    public static string Name(int index) => $"h{index:D6}";

    /// <summary>The realistic series. One home in <paramref name="slowingEvery"/> slowed by 20 cm/s ten days before the end.</summary>
    public static Func<int, HomeHistory> Walks(int days, int slowingEvery) => index => new RealisticSeries
    {
        SpeedCmS = day => RealisticSeries.UsualCmS - (index % slowingEvery == 0 && day >= days - 10 ? 20 : 0),
    }.Draw(days, seed: index + 1);

    /// <summary>Adds the homes numbered from <paramref name="from"/> to just below <paramref name="until"/>.</summary>
    public static void Add(Database database, int from, int until, int days, Func<int, HomeHistory> draw, int drawn = Drawn)
    {
        long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        long shiftMs = nowMs - (nowMs % LocalCalendar.DayMs) - WalkSeries.StartOfDayUtcMs(days);
        database.Session.EnlargeCache();
        for (int index = from; index < Math.Min(until, drawn); index++)
        {
            HomeHistory history = draw(index);
            database.AddWalks(Name(index), history.Walks.Select(walk => walk with { UtcMs = walk.UtcMs + shiftMs }));
            database.AddFirings(Name(index), history.Firings.Select(firing => firing with { UtcMs = firing.UtcMs + shiftMs }));
            database.StoreHome(history.Home with { Name = Name(index) });
        }

        Copy(
            database,
            Math.Max(from, drawn),
            until,
            drawn,
            "INSERT INTO walks (home, epoch, seq, time_ms, direction, speed_mm_s, at_ms, flags) "
            + "SELECT $1, epoch, seq, time_ms, direction, speed_mm_s, at_ms, flags FROM walks WHERE home = $2",
            "INSERT INTO batches (home, time_ms, flags, events) SELECT $1, time_ms, flags, events FROM batches WHERE home = $2",
            "INSERT INTO home_files SELECT $1, replace(file, $2, $1), stored_ms FROM home_files WHERE home = $2",
            "INSERT INTO imported SELECT $1 FROM imported WHERE home = $2");
    }

    /// <summary>Runs statements for each copy, with its name as $1 and its original's as $2.</summary>
    public static void Copy(Database database, int from, int until, int drawn, params string[] statements)
    {
        foreach (int[] some in Enumerable.Range(from, Math.Max(0, until - from)).Chunk(100))
        {
            database.Session.InTransaction(() =>
                some.Sum(index => statements.Sum(sql => database.Session.Execute(sql, Name(index), Name(index % drawn)))));
        }
    }
}
