using System.Runtime.InteropServices;
using Gait.Analysis.Common;
using Gait.Analysis.Visits;
using Gait.Model.Time;

namespace Gait.Analysis.Trajectories;

/// <summary>Finds the routes that the resident takes often, and the rest time that brings out most of them (section 6.1).</summary>
internal sealed class RouteFinder(List<SensorEvent> events, SensorRooms rooms, LocalCalendar calendar)
{
    public const int FewestInWeek = 10;

    // Whole seconds say nothing about a shorter trip, which is mostly two sensors seeing one spot.
    private const long ShortestTripMs = 1500;

    public static IReadOnlyList<int> RestTimesS { get; } = [5, 8, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70];

    public SensorGraph Graph { get; } = new(events, rooms);

    /// <summary>The least rest time that leaves a walk whole when it is a good deal slower than usual.</summary>
    public static int LeastRestS(double usualLegMs) =>
        RestTimesS.FirstOrDefault(restS => restS * 1000 >= 2.5 * usualLegMs, RestTimesS[^1]);

    public List<RestTimeTrial> TryRestTimes()
    {
        int leastS = LeastRestS(UsualLegMs());
        List<RestTimeTrial> trials = [];
        foreach (int restS in RestTimesS)
        {
            (int all, Dictionary<ulong, int> frequent) = Count(restS);
            trials.Add(new RestTimeTrial(restS, all, frequent.Values.Sum(), restS < leastS));
        }

        return trials;
    }

    /// <summary>The routes that were frequent most often, each with all its trips.</summary>
    public IEnumerable<(List<int> Sensors, List<Trip> Trips)> Commonest(int restS)
    {
        Dictionary<ulong, int> frequent = Count(restS).Frequent;
        Dictionary<ulong, (List<int> Sensors, List<Trip> Trips)> routes = [];
        foreach (Segment segment in Segment.Cut(events, rooms, restS * 1000L).Where(segment => frequent.ContainsKey(segment.Route)))
        {
            if (!routes.TryGetValue(segment.Route, out var route))
            {
                routes[segment.Route] = route = (segment.SensorsIn(events), []);
            }

            route.Trips.Add(segment.TripIn(events));
        }

        return routes
            .Where(route => 2 * route.Value.Trips.Count(trip => trip.DurationMs >= ShortestTripMs) > route.Value.Trips.Count)
            .OrderByDescending(route => frequent[route.Key])
            .Select(route => route.Value);
    }

    private (int All, Dictionary<ulong, int> Frequent) Count(int restS)
    {
        int all = 0;
        Dictionary<ulong, int> frequent = [];
        Dictionary<ulong, int> inWeek = [];
        IEnumerable<Segment> segments = Segment.Cut(events, rooms, restS * 1000L);
        foreach ((_, List<Segment> week) in calendar.ByWeek(segments, segment => events[segment.First].UtcMs))
        {
            all += week.Count;
            inWeek.Clear();
            week.ForEach(segment => CollectionsMarshal.GetValueRefOrAddDefault(inWeek, segment.Route, out _)++);
            foreach ((ulong route, int count) in inWeek.Where(route => route.Value >= FewestInWeek))
            {
                if (frequent.ContainsKey(route) || Graph.IsRoute(week.Find(segment => segment.Route == route).SensorsIn(events)))
                {
                    frequent[route] = frequent.GetValueOrDefault(route) + count;
                }
            }
        }

        return (all, frequent);
    }

    /// <summary>The median time from one room to the next, to a tenth of a second.</summary>
    private double UsualLegMs()
    {
        const int BinMs = 100;
        int[] bins = new int[RestTimesS[^1] * 1000 / BinMs];
        for (int i = 1; i < events.Count; i++)
        {
            long bin = (events[i].UtcMs - events[i - 1].UtcMs) / BinMs;
            if (bin < bins.Length && rooms.RoomOf(events[i].Sensor) != rooms.RoomOf(events[i - 1].Sensor))
            {
                bins[bin]++;
            }
        }

        int median = 0;
        for (int left = bins.Sum() / 2; left > bins[median]; median++)
        {
            left -= bins[median];
        }

        return median * BinMs;
    }
}
