using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Time;
using DateTimeZone = NodaTime.DateTimeZone;

namespace Gait.Server.Watching;

internal static class HomeReading
{
    /// <summary>The analyses of a home as `gait analyze` makes them, from the records within a range.</summary>
    public static HomeAnalyses Analyses(this Database database, Home home, TimeRange range, bool keepFlagged = false, bool keepVisits = false) =>
        new(database.ReadHistory(home, range), keepFlagged, keepVisits) { UndatedWalks = database.CountUndatedWalks(home.Name) };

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
