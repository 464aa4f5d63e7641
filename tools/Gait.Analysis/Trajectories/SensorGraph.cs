using Gait.Analysis.Visits;

namespace Gait.Analysis.Trajectories;

/// <summary>
/// Which sensors are next to each other (the paper's figure 2). The paper reads that from a floor plan; here it is learned from
/// which sensors follow one another.
/// </summary>
internal sealed class SensorGraph
{
    /// <summary>A slow walker crosses any room in this time.</summary>
    private const long LongestStepMs = 30_000;

    private const int LeastTransitions = 5;

    /// <summary>Of the quieter sensor's transitions. Rarer pairs come from a sensor between them that missed, or from company.</summary>
    private const double LeastShare = 0.05;

    private readonly SensorRooms _rooms;
    private readonly int[,] _transitions;
    private readonly int[] _totals;

    public SensorGraph(SensorRooms rooms)
    {
        _rooms = rooms;
        _transitions = new int[rooms.Count, rooms.Count];
        _totals = new int[rooms.Count];
    }

    /// <summary>The graph's edges, the most used first.</summary>
    public IEnumerable<SensorLink> Links =>
        from first in Enumerable.Range(0, _rooms.Count)
        from second in Enumerable.Range(0, first)
        where AreAdjacent(first, second)
        orderby _transitions[first, second] descending
        select new SensorLink(_rooms[second].Id, _rooms[first].Id, _transitions[first, second]);

    public void Add(List<SensorEvent> events)
    {
        for (int i = 1; i < events.Count; i++)
        {
            (int from, int to) = (events[i - 1].Sensor, events[i].Sensor);
            if (from != to && events[i].UtcMs - events[i - 1].UtcMs <= LongestStepMs)
            {
                _transitions[to, from] = ++_transitions[from, to];
                _totals[from]++;
                _totals[to]++;
            }
        }
    }

    /// <summary>
    /// Whether the sensors make a walk from one place to another: along the graph's edges, past no sensor twice, and into no room
    /// that it has left. A trip there and back holds a turn and whatever it was made for, so its time is no walking time.
    /// </summary>
    public bool IsRoute(IReadOnlyList<int> sensors)
    {
        for (int i = 1; i < sensors.Count; i++)
        {
            int room = _rooms.RoomOf(sensors[i]);
            bool entersRoom = room != _rooms.RoomOf(sensors[i - 1]);
            if (!AreAdjacent(sensors[i - 1], sensors[i])
                || sensors.Take(i).Any(earlier => earlier == sensors[i] || (entersRoom && _rooms.RoomOf(earlier) == room)))
            {
                return false;
            }
        }

        return true;
    }

    private bool AreAdjacent(int first, int second) =>
        _transitions[first, second] >= Math.Max(LeastTransitions, LeastShare * Math.Min(_totals[first], _totals[second]));
}
