using Gait.Analysis.Visits;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Analysis.Days;

/// <summary>Finds the parts of a day, from one firing of an entrance or one midnight to the next, in which nobody moved indoors.</summary>
internal static class StillSpans
{
    /// <summary>A shorter stillness is someone who talks at the door.</summary>
    public const long ShortestMs = 5 * 60_000;

    /// <summary>A sensor near the door can see someone for this long after it shuts, or before it opens.</summary>
    private const long DoorwayMs = 15_000;

    /// <summary>Two firings this close together are a person. One alone can be a draught or the sun.</summary>
    private const long MovementMs = 60_000;

    /// <summary>The start and the end of each span in turn.</summary>
    public static long[] Of(TimeRange day, IEnumerable<Firing> firings, SensorRooms rooms)
    {
        List<long> spans = [];
        List<long> indoors = [];
        long fromUtcMs = day.FromUtcMs;
        foreach (Firing firing in firings)
        {
            if (rooms.TryFind(firing.Sensor, out int sensor) && rooms[sensor].Kind == SensorKind.Entrance)
            {
                EndSpan(firing.UtcMs);
            }
            else
            {
                indoors.Add(firing.UtcMs);
            }
        }

        EndSpan(day.UntilUtcMs);
        return [.. spans];

        void EndSpan(long untilUtcMs)
        {
            // A span at midnight may be part of a longer one.
            bool isLongEnough = untilUtcMs - fromUtcMs >= ShortestMs || fromUtcMs == day.FromUtcMs || untilUtcMs == day.UntilUtcMs;
            if (isLongEnough && IsStill(indoors, new TimeRange(fromUtcMs + DoorwayMs, untilUtcMs - DoorwayMs)))
            {
                spans.AddRange([fromUtcMs, untilUtcMs]);
            }

            indoors.Clear();
            fromUtcMs = untilUtcMs;
        }
    }

    private static bool IsStill(List<long> firingsUtcMs, TimeRange span)
    {
        long mostStrays = 2 + (span.DurationMs / LocalCalendar.HourMs);
        (long strays, long lastUtcMs) = (0, span.FromUtcMs - MovementMs);
        foreach (long utcMs in firingsUtcMs.Where(utcMs => utcMs > span.FromUtcMs && utcMs < span.UntilUtcMs))
        {
            if (utcMs - lastUtcMs < MovementMs || ++strays > mostStrays)
            {
                return false;
            }

            lastUtcMs = utcMs;
        }

        return true;
    }
}
