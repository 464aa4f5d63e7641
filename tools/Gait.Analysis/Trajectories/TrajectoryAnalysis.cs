using Gait.Analysis.Common;
using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Time;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Trajectories;

/// <summary>Walking speed from room sensors alone (Nait Aicha et al. 2015).</summary>
internal static class TrajectoryAnalysis
{
    private const int MostRoutes = 5;
    private const int StaleWeeks = 3;

    /// <param name="observations">The home's data.</param>
    /// <param name="givenRestS">A rest time to use in place of the one that the data favours.</param>
    public static TrajectoriesResult Run(Observations observations, int? givenRestS = null)
    {
        var rooms = new SensorRooms(observations.Home);
        IEnumerable<List<SensorEvent>> weeks = EventCleaning.ByWeek(observations.Firings, rooms, observations.Calendar);
        var finder = new RouteFinder(weeks, rooms, givenRestS);
        List<RestTimeTrial> trials = finder.TryRestTimes();
        int? restS = givenRestS ?? trials.Where(trial => !trial.TooShort && trial.Frequent > 0).MaxBy(trial => trial.Frequent)?.RestS;

        List<Trajectory> trajectories = [];
        WalkingPath[] paths = [.. BothWays(observations.Home.Paths)];
        foreach (WalkingPath path in paths)
        {
            int[] sensors = [.. path.Sensors.Select(id => rooms.TryFind(id, out int sensor) ? sensor : -1)];
            int pathRestS = givenRestS ?? Math.Max(restS ?? 0, LeastRestS(weeks, sensors));
            Trip[] trips = [.. weeks.SelectMany(week => PathMatcher.Find(week, sensors, pathRestS * 1000L)).Select(found => found.Trip)];
            var trajectory = new Trajectory(path.Name, Predefined: true, path.Sensors, path.LengthCm / 100, pathRestS);
            trajectories.Add(trajectory.FittedTo(trips, observations.Calendar));
        }

        List<string> lacks = [.. trajectories.Select(path => LackOf(path, observations, finder.LastUtcMs, rooms)).OfType<string>()];
        foreach ((List<int> sensors, List<Trip> trips) in restS is null ? [] : finder.Commonest(restS.Value).Take(MostRoutes))
        {
            string[] ids = [.. sensors.Select(sensor => rooms[sensor].Id)];
            double? lengthM = paths.FirstOrDefault(path => path.Sensors.SequenceEqual(ids))?.LengthCm / 100;
            var trajectory = new Trajectory(string.Join(" > ", ids), Predefined: false, ids, lengthM, restS.GetValueOrDefault());
            trajectories.Add(trajectory.FittedTo(trips, observations.Calendar));
        }

        if (trajectories.All(trajectory => trajectory.Predefined))
        {
            lacks.Add($"Finding routes needs one between two rooms that takes two seconds or more and is taken "
                + $"{RouteFinder.FewestInWeek} times in a week. "
                + $"There is none in {Wording.Count(observations.Firings.Count, "firing")}.");
        }

        return new TrajectoriesResult
        {
            Events = finder.Events,
            RestS = restS,
            RestTimes = finder.Events > 0 ? trials : [],
            Adjacency = [.. finder.Graph.Links],
            Trajectories = trajectories,
            Lacks = lacks,
        };
    }

    /// <summary>Sensors see a walker come sooner than go, so each direction is a trajectory of its own, as in the paper.</summary>
    private static IEnumerable<WalkingPath> BothWays(IReadOnlyList<WalkingPath> paths)
    {
        foreach (WalkingPath path in paths)
        {
            yield return path;
            string[] back = [.. path.Sensors.Reverse()];
            if (!paths.Any(other => other.Sensors.SequenceEqual(back)))
            {
                yield return path with { Name = $"{path.Name} (return)", Sensors = back };
            }
        }
    }

    /// <summary>A path can have a longer leg than the routes for which the rest time was chosen.</summary>
    private static int LeastRestS(IEnumerable<List<SensorEvent>> weeks, int[] path)
    {
        double[] gapsMs =
            [.. weeks.SelectMany(week => PathMatcher.Find(week, path, RouteFinder.RestTimesS[^1] * 1000L)).Select(trip => trip.LongestGapMs)];
        return RouteFinder.LeastRestS(gapsMs.Length > 0 ? gapsMs.Median() : 0);
    }

    private static string? LackOf(Trajectory path, Observations observations, long[] lastUtcMs, SensorRooms rooms)
    {
        string needs = $"A weekly figure for \"{path.Name}\" needs {RouteFinder.FewestInWeek} trips in one week, "
            + $"{WalkDuration.FewestWalks} of them plain walks, with all its sensors firing in order.";
        if (path.Weeks is not [.., var last])
        {
            return $"{needs} The whole recording has {Wording.Count(path.N, "trip")}.";
        }

        if (last.Week.PlusWeeks(StaleWeeks) > observations.Calendar.DateOf(lastUtcMs.Max()))
        {
            return null;
        }

        // A path that stops while the home goes on has usually lost a sensor.
        (string id, long utcMs) = path.Sensors
            .Select(id => (Id: id, UtcMs: rooms.TryFind(id, out int sensor) ? lastUtcMs[sensor] : 0))
            .MinBy(sensor => sensor.UtcMs);
        string silent = lastUtcMs.Max() - utcMs > 7 * LocalCalendar.DayMs
            ? $" The sensor {id} last fired on {Wording.Iso(observations.Calendar.DateOf(utcMs))}."
            : "";
        return $"{needs} The last such week was that of {Wording.Iso(last.Week)}.{silent}";
    }
}
