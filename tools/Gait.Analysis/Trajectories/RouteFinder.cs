using System.Runtime.InteropServices;
using Gait.Analysis.Visits;

namespace Gait.Analysis.Trajectories;

/// <summary>Finds the routes that the resident takes often, and the rest time that brings out most of them (section 6.1).</summary>
internal sealed class RouteFinder
{
    public const int FewestInWeek = 10;

    // Whole seconds say nothing about a shorter trip, which is mostly two sensors seeing one spot.
    private const long ShortestTripMs = 1500;

    private const int LegBinMs = 100;

    private readonly IEnumerable<List<SensorEvent>> _weeks;
    private readonly SensorRooms _rooms;
    private readonly int[] _legs = new int[RestTimesS[^1] * 1000 / LegBinMs];
    private readonly Dictionary<int, Tally> _tallies;

    /// <param name="weeks">Each week's events. It is read several times, and only one week is held.</param>
    /// <param name="rooms">The home's.</param>
    /// <param name="givenRestS">A rest time to count beside the usual ones.</param>
    public RouteFinder(IEnumerable<List<SensorEvent>> weeks, SensorRooms rooms, int? givenRestS)
    {
        (_weeks, _rooms, Graph, LastUtcMs) = (weeks, rooms, new SensorGraph(rooms), new long[rooms.Count]);
        foreach (List<SensorEvent> week in weeks)
        {
            Events += week.Count;
            Graph.Add(week);
            AddLegs(week);
            week.ForEach(heard => LastUtcMs[heard.Sensor] = heard.UtcMs);
        }

        _tallies = RestTimesS.Union([givenRestS ?? RestTimesS[0]]).ToDictionary(restS => restS, _ => new Tally());
        foreach (List<SensorEvent> week in weeks)
        {
            foreach ((int restS, Tally tally) in _tallies)
            {
                Count(week, restS, tally);
            }
        }
    }

    public static IReadOnlyList<int> RestTimesS { get; } = [5, 8, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70];

    public SensorGraph Graph { get; }

    public int Events { get; }

    /// <summary>Each sensor's last event.</summary>
    public long[] LastUtcMs { get; }

    /// <summary>The least rest time that leaves a walk whole when it is a good deal slower than usual.</summary>
    public static int LeastRestS(double usualLegMs) =>
        RestTimesS.FirstOrDefault(restS => restS * 1000 >= 2.5 * usualLegMs, RestTimesS[^1]);

    public List<RestTimeTrial> TryRestTimes()
    {
        int leastS = LeastRestS(UsualLegMs());
        return
        [
            .. RestTimesS.Select(restS => new RestTimeTrial(restS, _tallies[restS].All, _tallies[restS].Frequent.Values.Sum(), restS < leastS)),
        ];
    }

    /// <summary>The routes that were frequent most often, each with all its trips.</summary>
    public IEnumerable<(List<int> Sensors, List<Trip> Trips)> Commonest(int restS)
    {
        // A few routes at a time, since the caller stops after the first few, and all their trips would take tens of megabytes.
        foreach (ulong[] some in _tallies[restS].Frequent.OrderByDescending(route => route.Value).Select(route => route.Key).Chunk(8))
        {
            Dictionary<ulong, (List<int> Sensors, List<Trip> Trips)> routes = [];
            foreach (List<SensorEvent> week in _weeks)
            {
                foreach (Segment segment in Segment.Cut(week, _rooms, restS * 1000L).Where(segment => some.Contains(segment.Route)))
                {
                    if (!routes.TryGetValue(segment.Route, out var route))
                    {
                        routes[segment.Route] = route = (segment.SensorsIn(week), []);
                    }

                    route.Trips.Add(segment.TripIn(week));
                }
            }

            foreach ((List<int> sensors, List<Trip> trips) in some.Select(route => routes[route]))
            {
                if (2 * trips.Count(trip => trip.DurationMs >= ShortestTripMs) > trips.Count)
                {
                    yield return (sensors, trips);
                }
            }
        }
    }

    private void Count(List<SensorEvent> week, int restS, Tally tally)
    {
        Dictionary<ulong, (Segment First, int Count)> inWeek = [];
        foreach (Segment segment in Segment.Cut(week, _rooms, restS * 1000L))
        {
            ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(inWeek, segment.Route, out bool isKnown);
            seen = (isKnown ? seen.First : segment, seen.Count + 1);
            tally.All++;
        }

        foreach ((Segment first, int count) in inWeek.Values.Where(route => route.Count >= FewestInWeek))
        {
            if (tally.Frequent.ContainsKey(first.Route) || Graph.IsRoute(first.SensorsIn(week)))
            {
                tally.Frequent[first.Route] = tally.Frequent.GetValueOrDefault(first.Route) + count;
            }
        }
    }

    private void AddLegs(List<SensorEvent> events)
    {
        for (int i = 1; i < events.Count; i++)
        {
            long bin = (events[i].UtcMs - events[i - 1].UtcMs) / LegBinMs;
            if (bin < _legs.Length && _rooms.RoomOf(events[i].Sensor) != _rooms.RoomOf(events[i - 1].Sensor))
            {
                _legs[bin]++;
            }
        }
    }

    /// <summary>The median time from one room to the next, to a tenth of a second.</summary>
    private double UsualLegMs()
    {
        int median = 0;
        for (int left = _legs.Sum() / 2; left > _legs[median]; median++)
        {
            left -= _legs[median];
        }

        return median * LegBinMs;
    }

    /// <summary>The segments at one rest time, and how many of them each frequent route has.</summary>
    private sealed class Tally
    {
        public int All { get; set; }

        public Dictionary<ulong, int> Frequent { get; } = [];
    }
}
