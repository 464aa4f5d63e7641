using System.Collections;
using Gait.Analysis.Days;
using Gait.Model.Records;

namespace Gait.Analysis.Common;

/// <summary>The firings outside some periods, as a stream.</summary>
internal sealed class KeptFirings(IEnumerable<Firing> all, IReadOnlyList<DaySummary> days, TimeRanges excluded) : IReadOnlyCollection<Firing>
{
    /// <summary>From the days' summaries, so a period that does not keep to their slots of ten minutes is rounded to them.</summary>
    public int Count { get; } = days.Sum(day => day.Firings - excluded
        .Within(new(day.Rooms.StartUtcMs, day.Rooms.StartUtcMs + (day.SlotFirings.Length * RoomDay.SlotMs)))
        .Sum(part => day.SlotFirings[SlotAt(day, part.FromUtcMs)..SlotAt(day, part.UntilUtcMs)].Sum()));

    public IEnumerator<Firing> GetEnumerator()
    {
        int next = 0;
        foreach (Firing firing in all)
        {
            while (next < excluded.Count && excluded[next].UntilUtcMs <= firing.UtcMs)
            {
                next++;
            }

            if (next == excluded.Count || firing.UtcMs < excluded[next].FromUtcMs)
            {
                yield return firing;
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static int SlotAt(DaySummary day, long utcMs) => (int)((utcMs - day.Rooms.StartUtcMs + (RoomDay.SlotMs / 2)) / RoomDay.SlotMs);
}
