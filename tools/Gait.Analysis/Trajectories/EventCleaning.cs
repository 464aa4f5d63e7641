using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Trajectories;

/// <summary>The paper's section 4.2.</summary>
internal static class EventCleaning
{
    /// <summary>Drops motion sensors' OFF, and all but the first and last of a run of events from one sensor.</summary>
    /// <returns>The events of each local week that has any. One list serves them all in turn, so that years take no more memory.</returns>
    public static IEnumerable<List<SensorEvent>> ByWeek(IEnumerable<Firing> firings, SensorRooms rooms, LocalCalendar calendar)
    {
        List<SensorEvent> events = [];
        long untilUtcMs = long.MinValue;
        foreach (Firing firing in firings)
        {
            if (!rooms.TryFind(firing.Sensor, out int sensor) || (!firing.Active && rooms[sensor].Kind == SensorKind.Motion))
            {
                continue;
            }

            if (firing.UtcMs >= untilUtcMs)
            {
                if (events.Count > 0)
                {
                    yield return events;
                    events.Clear();
                }

                untilUtcMs = calendar.StartUtcMs(calendar.DateOf(firing.UtcMs).Next(IsoDayOfWeek.Monday));
            }

            if (events.Count >= 2 && events[^1].Sensor == sensor && events[^2].Sensor == sensor)
            {
                events.RemoveAt(events.Count - 1);
            }

            events.Add(new SensorEvent(firing.UtcMs, sensor));
        }

        if (events.Count > 0)
        {
            yield return events;
        }
    }
}
