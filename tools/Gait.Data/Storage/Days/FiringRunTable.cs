using Gait.Data.Storage.Engines;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage.Days;

/// <summary>The runs of the firings that were dropped, by UTC day. They depend on no home file and no method.</summary>
internal static class FiringRunTable
{
    /// <summary>A short range's firings as the analyses take them: those that are stored, and those that were dropped.</summary>
    public static IEnumerable<Firing> WithStored(Session session, string home, TimeRange range)
    {
        // In this order, a batch that is dropped meanwhile is read twice and not missed.
        List<Firing> stored = [.. BatchTable.ReadFirings(session, home, range, without: WalkFlag.DatedAhead)];
        return FiringRun.Merge([.. Read(session, home, range).SelectMany(day => FiringRun.Unpack(day.Runs))], stored)
            .Where(firing => range.Contains(firing.UtcMs));
    }

    /// <summary>Takes in firings, in time order, within the transaction that deletes them.</summary>
    public static void Add(Session session, string home, IEnumerable<Firing> firings)
    {
        foreach (IGrouping<long, Firing> day in firings.GroupBy(firing => firing.UtcMs / LocalCalendar.DayMs))
        {
            var moment = new TimeRange(day.First().UtcMs, day.First().UtcMs + 1);
            FiringRun[] earlier = [.. Read(session, home, moment).SelectMany(stored => FiringRun.Unpack(stored.Runs))];
            Save(session, home, day.Key, FiringRun.Merge(earlier, day));
        }
    }

    /// <summary>Removes the range's firings that are <paramref name="unwanted"/>.</summary>
    public static void Remove(Session session, string home, TimeRange range, Predicate<Firing> unwanted)
    {
        foreach ((long day, byte[] runs) in Read(session, home, range))
        {
            List<Firing> firings = FiringRun.Spread(FiringRun.Unpack(runs));
            if (firings.RemoveAll(firing => range.Contains(firing.UtcMs) && unwanted(firing)) > 0)
            {
                Save(session, home, day, firings);
                session.Execute(
                    """
                    INSERT INTO day_revisions VALUES ($1, $2, 1)
                    ON CONFLICT (home, utc_day) DO UPDATE SET revision = day_revisions.revision + 1
                    """,
                    home, day);
            }
        }
    }

    private static List<(long Day, byte[] Runs)> Read(Session session, string home, TimeRange range) =>
    [
        .. session.Read<(long, byte[])>(
            "SELECT utc_day, runs FROM firing_runs WHERE home = $1 AND utc_day BETWEEN $2 AND $3 ORDER BY utc_day",
            home,
            range.FromUtcMs / LocalCalendar.DayMs,
            (range.UntilUtcMs - 1) / LocalCalendar.DayMs),
    ];

    private static void Save(Session session, string home, long day, IEnumerable<Firing> firings)
    {
        session.Execute("DELETE FROM firing_runs WHERE home = $1 AND utc_day = $2", home, day);
        if (FiringRun.Of(firings) is [_, ..] runs)
        {
            session.Execute("INSERT INTO firing_runs (home, utc_day, runs) VALUES ($1, $2, $3)", home, day, FiringRun.Pack(runs));
        }
    }
}
