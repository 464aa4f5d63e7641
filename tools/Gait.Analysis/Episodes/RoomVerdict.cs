using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Trajectories;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Episodes;

/// <summary>The verdict of a home without a measured walk, from what its room sensors show.</summary>
internal static class RoomVerdict
{
    private const int NamedRooms = 3;

    /// <summary>Stricter than usual, since the test takes the weeks to be independent.</summary>
    private const double ClearP = 0.01;

    private const double LeastShare = 0.05;

    /// <summary>A route whose last timed week began longer ago than this says nothing of the present.</summary>
    private const int CurrentDays = 21;

    public static Verdict Of(HomeAnalyses analyses, ChangesResult changes)
    {
        Observations observations = analyses.Observations;
        TimeRanges tests = observations.TimesOf(entry => entry.Kind == DiaryKind.TestWalks);
        if (observations.History.Walks is [_, ..] walks && walks.All(walk => walk.UtcMs is { } utcMs && tests.Contains(utcMs)))
        {
            return new Verdict(VerdictKind.TooEarly, "Only test walks have been measured so far.", "They count in no figure.");
        }

        if (observations.History.Walks.Count + observations.LeftOut.UndatedWalks > 0)
        {
            return new Verdict(VerdictKind.CannotTell, "None of the measured walks can be used.", observations.LeftOut.Describe());
        }

        if (observations.Firings.Count == 0 || observations.Dates is not { } dates)
        {
            return new Verdict(VerdictKind.TooEarly, "No walks have been measured.", string.Join(' ', changes.Lacks));
        }

        Dictionary<string, string> rooms = observations.Home.Sensors.ToDictionary(sensor => sensor.Id, sensor => sensor.Room ?? sensor.Id);
        string[] busiest =
        [
            .. observations.Firings.CountBy(firing => rooms.GetValueOrDefault(firing.Sensor, firing.Sensor))
                .OrderByDescending(room => room.Value).Take(NamedRooms)
                .Select(room => $"{room.Key} ({Number(100.0 * room.Value / observations.Firings.Count)}%)"),
        ];
        int activeDays = observations.Calendar.ByDay(observations.Firings, firing => firing.UtcMs)
            .Count(day => !changes.Absences.Any(absence => absence.Holds(day.Date)));
        string activity =
            $"The room sensors saw movement on {Number(activeDays)} of {Count(dates.Length, "day")}, up to {InWords(dates.End)}.";
        string detail = $"Most of the movement was in {List(busiest)}. " + (observations.Home.Line is null
            ? "This home has no sensor line, so there is no speed in cm/s, and no alarm for a slowing."
            : "No walks have been measured under the sensor line, so check that its sensors are heard.");
        if (changes.Episodes.FirstOrDefault(episode => episode.Kind == EpisodeKind.Absence) is { } absence)
        {
            detail += $" {absence.Summary}";
        }

        if (UsualRoute(analyses, changes)?.Change is not { } test)
        {
            return new Verdict(VerdictKind.CannotTell, activity, detail);
        }

        // The test is too weak for an all-clear.
        string times = $"{Number(test.LaterS, 1)} seconds in the later weeks, against {Number(test.EarlierS, 1)} in the earlier";
        (VerdictKind kind, string takes) = test switch
        {
            _ when test.P >= ClearP || Math.Abs((test.LaterS / test.EarlierS) - 1) < LeastShare =>
                (VerdictKind.CannotTell, "about as long as"),
            _ when test.LaterS > test.EarlierS => (VerdictKind.Slower, "longer than"),
            _ => (VerdictKind.Faster, "less time than"),
        };
        return new Verdict(
            kind, $"Up to {InWords(dates.End)}, the usual walk between rooms took {takes} it had before.",
                $"It took {times}. {activity} {detail}");
    }

    /// <summary>The best-known route that is still being walked, and that is known to join two rooms.</summary>
    public static Trajectory? UsualRoute(HomeAnalyses analyses, ChangesResult changes)
    {
        Home home = analyses.Observations.Home;
        return analyses.Trajectories.Trajectories
            .Where(route => route.DurationS is not null && (route.Predefined || JoinsRooms(route)))
            .Where(route =>
                (route.Weeks is [.., var week] ? week.Week : analyses.Observations.Dates?.Start)?.PlusDays(CurrentDays) > changes.AsOf)
            .MaxBy(route => (route.Weeks.Count, route.N));

        bool JoinsRooms(Trajectory route) =>
            RoomOf(route.Sensors[0]) is { } first && RoomOf(route.Sensors[^1]) is { } last && first != last;

        // A draft gives a sensor no room, or its own name for one.
        string? RoomOf(string id) => home.Sensors.FirstOrDefault(sensor => sensor.Id == id)?.Room is { } room && room != id ? room : null;
    }
}
