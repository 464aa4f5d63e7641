using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Analysis.Trajectories;
using Gait.Analysis.Transitions;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>The opening of a home that has room sensors and no walks.</summary>
internal static class RoomSummary
{
    private const int NamedRooms = 3;

    /// <summary>Stricter than usual, since the test takes the weeks to be independent.</summary>
    private const double ClearP = 0.01;

    private const double LeastShare = 0.05;

    /// <summary>Null for a home with no firings either.</summary>
    public static Verdict? Of(HomeAnalyses analyses)
    {
        Observations observations = analyses.Observations;
        if (observations.Firings.Count == 0 || observations.Dates is not { } dates)
        {
            return null;
        }

        Dictionary<string, string> rooms = observations.Home.Sensors.ToDictionary(sensor => sensor.Id, sensor => sensor.Room ?? sensor.Id);
        string[] busiest =
        [
            .. observations.Firings.CountBy(firing => rooms.GetValueOrDefault(firing.Sensor, firing.Sensor))
                .OrderByDescending(room => room.Value).Take(NamedRooms)
                .Select(room => $"{room.Key} ({Number(100.0 * room.Value / observations.Firings.Count)}%)"),
        ];
        string activity = $"movement on {Number(DailyFirings(analyses).Length)} of {Count(dates.Length, "day")}";
        string detail = $"Most of the movement is in {List(busiest)}. " + (observations.Home.Line is null
            ? "This home has no sensor line, so there is no speed in cm/s, and no alarm for a slowing."
            : "No walks have been measured under the sensor line, so check that its sensors are heard.");
        if (UsualRoute(analyses)?.Change is not { } test)
        {
            return new Verdict($"The room sensors show {activity}.", detail);
        }

        string times = $"{Number(test.LaterS, 1)} seconds in the later weeks, against {Number(test.EarlierS, 1)} in the earlier";
        bool clear = test.P < ClearP && Math.Abs((test.LaterS / test.EarlierS) - 1) >= LeastShare;
        return new Verdict(
            clear
                ? $"The usual walk between rooms takes {(test.LaterS > test.EarlierS ? "longer" : "less time")} than it did."
                : "The usual walk between rooms takes about as long as it did.",
            $"It took {times}. The room sensors show {activity}. {detail}",
            clear && test.LaterS > test.EarlierS);
    }

    public static IEnumerable<Tile> Tiles(HomeAnalyses analyses)
    {
        int[] firings = [.. DailyFirings(analyses).Order()];
        yield return new Tile(
            "Movement on a typical day", Count(firings[firings.Length / 2], "firing"),
                $"From {Number(firings[0])} to {Number(firings[^1])} a day.");
        if (UsualRoute(analyses) is { DurationS: { } duration } route)
        {
            string name = route.Predefined ? route.Name : string.Join(" → ", route.Sensors);
            yield return new Tile("The usual walk between rooms", $"{Number(duration.Value, 1)} seconds", $"{name}, {Count(route.N, "time")}.");
        }
        else if (analyses.Transitions.Pairs.MaxBy(pair => pair.Transitions) is PairSummary { TypicalSeconds: { } seconds } pair)
        {
            yield return new Tile(
                "The commonest change of room", $"{Number(seconds.Median, 1)} seconds",
                    $"{pair.From} to {pair.To}, {Count(pair.Transitions, "time")}.");
        }
    }

    private static Trajectory? UsualRoute(HomeAnalyses analyses) =>
        analyses.Trajectories.Trajectories.Where(route => route.DurationS is not null).MaxBy(route => (route.Weeks.Count, route.N));

    private static int[] DailyFirings(HomeAnalyses analyses) =>
    [
        .. analyses.Observations.Calendar.ByDay(analyses.Observations.Firings, firing => firing.UtcMs)
            .Where(day => !analyses.Changes.Absences.Any(absence => absence.From <= day.Date && day.Date <= absence.Through))
            .Select(day => day.Items.Count).DefaultIfEmpty(),
    ];
}
