using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Server.Fleet;
using DateTimeZone = NodaTime.DateTimeZone;

namespace Gait.Server.Watching;

internal static class HomeReading
{
    /// <summary>The analyses of a home as `gait analyze` makes them, from the records within a range. Keep the database open.</summary>
    public static HomeAnalyses Analyses(
        this Database database, Home home, TimeRange range, bool keepFlagged = false, bool keepVisits = false, bool withTags = false) =>
        new(database.HistoryUpToNow(home, range, withTags), keepFlagged, keepVisits)
        {
            UndatedWalks = database.CountUndatedWalks(home.Name),
            Models = database.Models(home.Name, "transitions"),
        };

    /// <summary>The records within a range, from the stored days. Keep the database open for as long as they are used.</summary>
    public static HomeHistory History(this Database database, Home home, TimeRange range, bool withTags = false) =>
        new StoredDays(database, home, range) { WithTags = withTags }.Read();

    /// <summary>The records within a range, and whether more of them should have come by now.</summary>
    public static HomeHistory HistoryUpToNow(this Database database, Home home, TimeRange range, bool withTags = false) =>
        database.History(home, range, withTags) with
        {
            ReadUtcMs = Math.Min(range.UntilUtcMs, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()),
            HasGateway = database.HasGateway(home.Name),
        };

    /// <summary>Whether a gateway has been heard, and should still be sending.</summary>
    public static bool HasGateway(this Database database, string home) => database.Session.Number(
        """
        SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM retired WHERE home = $1)
            AND (EXISTS (SELECT 1 FROM status WHERE home = $1) OR EXISTS (SELECT 1 FROM health WHERE home = $1))
        """,
        home) is not null;

    /// <summary>
    /// The home's last midnight: half a day could raise an alarm that the whole of it would not. On the day of a home's first walks
    /// nothing can be raised yet, so those count at once.
    /// </summary>
    public static long AnalysedUntilMs(this Database database, string home, LocalCalendar calendar, long nowMs)
    {
        TimeRange today = calendar.RangeOf(calendar.DateOf(nowMs));
        bool hasEarlierWalks = database.Session.Number("SELECT 1 FROM walks WHERE home = $1 AND time_ms < $2 LIMIT 1", home, today.FromUtcMs) is not null;
        return hasEarlierWalks ? today.FromUtcMs : today.UntilUtcMs;
    }

    /// <summary>The conditions that the service's analysis would find standing, for a home that it has not analysed.</summary>
    public static IEnumerable<Condition> AnalyseNow(this Database database, string home, long nowMs)
    {
        try
        {
            long untilMs = database.AnalysedUntilMs(home, new LocalCalendar(database.ZoneOf(home)), nowMs);
            Home file = database.HomeOrStandIn(home);
            string WorkOut() => StoredConditions.ToJson(database.Analyses(file, Period.All with { UntilUtcMs = untilMs }).Conditions) ?? "[]";
            return StoredConditions.Parse(untilMs > nowMs ? WorkOut() : database.Kept(file, "conditions", untilMs, WorkOut), failure: null);
        }
        catch (Exception e) when (e is not JobFailedException)
        {
            // One home's strange records must not hide all the others.
            return [StoredConditions.Failure(e.Message)];
        }
    }

    /// <summary>A stored file that this version cannot read gives UTC here, and fails the home's analysis with the cause.</summary>
    public static DateTimeZone ZoneOf(this Database database, string home)
    {
        try
        {
            return database.HomeOrStandIn(home).Zone;
        }
        catch (BadInputException)
        {
            return DateTimeZone.Utc;
        }
    }
}
