using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Analysis.Trajectories;

/// <summary>The paper's section 4.2.</summary>
internal static class EventCleaning
{
    /// <summary>Drops motion sensors' OFF, and all but the first and last of a run of events from one sensor.</summary>
    public static List<SensorEvent> Clean(IEnumerable<Firing> firings, SensorRooms rooms)
    {
        List<SensorEvent> events = [];
        foreach (Firing firing in firings)
        {
            if (!rooms.TryFind(firing.Sensor, out int sensor) || (!firing.Active && rooms[sensor].Kind == SensorKind.Motion))
            {
                continue;
            }

            if (events.Count >= 2 && events[^1].Sensor == sensor && events[^2].Sensor == sensor)
            {
                events.RemoveAt(events.Count - 1);
            }

            events.Add(new SensorEvent(firing.UtcMs, sensor));
        }

        return events;
    }
}
