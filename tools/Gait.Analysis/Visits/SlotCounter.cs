using System.Runtime.InteropServices;
using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

/// <summary>Turns firings into the feature streams. Gaps and listed dates get no slots: they are missing, not zero.</summary>
internal static class SlotCounter
{
    public static Slot[] Count(IReadOnlyList<SensorEvent> events, SensorRooms rooms, TravelFloors floors, Observations observations)
    {
        List<Slot> slots = [];
        SensorEvent? previous = null;
        foreach (SensorEvent next in events)
        {
            Reach(slots, next.UtcMs, observations);
            ref Slot slot = ref CollectionsMarshal.AsSpan(slots)[^1];
            slot.Firings++;
            slot.Entrance |= rooms[next.Sensor].Kind == SensorKind.Entrance;
            if (previous is { } last && rooms.RoomOf(last.Sensor) != rooms.RoomOf(next.Sensor))
            {
                if (next.UtcMs - last.UtcMs < floors.FloorMs(last.Sensor, next.Sensor))
                {
                    slot.Jumps++;
                }
                else
                {
                    slot.Moves++;
                }
            }

            previous = next;
        }

        return [.. slots];
    }

    /// <summary>Adds slots until the last one holds <paramref name="utcMs"/>.</summary>
    private static void Reach(List<Slot> slots, long utcMs, Observations observations)
    {
        if (slots.Count > 0 && utcMs < slots[^1].EndUtcMs)
        {
            return;
        }

        long lastUtcMs = (long)Math.Floor((double)utcMs / Slot.LengthMs) * Slot.LengthMs;
        bool afterGap = slots.Count == 0
            || utcMs - slots[^1].EndUtcMs >= Coverage.SilenceMs
            || observations.Unobserved.Overlaps(new TimeRange(slots[^1].EndUtcMs, utcMs));
        for (long startUtcMs = afterGap ? lastUtcMs : slots[^1].EndUtcMs; startUtcMs <= lastUtcMs; startUtcMs += Slot.LengthMs)
        {
            LocalDateTime local = observations.Calendar.TimeOf(startUtcMs);
            slots.Add(new Slot(startUtcMs, (((int)local.DayOfWeek - 1) * 24) + local.Hour));
        }
    }
}
