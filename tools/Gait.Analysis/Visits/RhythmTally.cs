using Gait.Analysis.Days;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

/// <summary>One local hour of the week, over the whole recording.</summary>
/// <param name="Day">The weekday.</param>
/// <param name="Hour">0 to 23.</param>
/// <param name="FiringsAlone">The mean number of firings in that hour without company; null if there always was some.</param>
/// <param name="VisitShare">The share of that hour's observed time that lay in visits.</param>
internal sealed record RhythmHour(IsoDayOfWeek Day, int Hour, double? FiringsAlone, double VisitShare);

/// <summary>Adds the days up into one week, for people to look at.</summary>
internal sealed class RhythmTally(LocalCalendar calendar)
{
    private const int SlotsInHour = (int)(LocalCalendar.HourMs / RoomDay.SlotMs);

    private readonly (int Slots, int SlotsAlone, long FiringsAlone)[] _hours = new (int, int, long)[7 * 24];

    /// <summary>The quiet slots next to a day that was not heard are missing, not zero.</summary>
    public void Add(RoomDay day, bool[] visited, bool isAfterGap, bool isBeforeGap)
    {
        int first = isAfterGap ? Math.Max(0, Array.FindIndex(day.Firings, count => count > 0)) : 0;
        int last = isBeforeGap ? Array.FindLastIndex(day.Firings, count => count > 0) : day.Firings.Length - 1;
        int midnight = ((int)day.Date.DayOfWeek - 1) * 24;
        bool clocksChange = day.Firings.Length != 24 * SlotsInHour;
        for (int slot = first; slot <= last; slot++)
        {
            ref var hour =
                ref _hours[midnight + (clocksChange ? calendar.TimeOf(day.StartUtcMs + (slot * RoomDay.SlotMs)).Hour : slot / SlotsInHour)];
            hour.Slots++;
            hour.SlotsAlone += visited[slot] ? 0 : 1;
            hour.FiringsAlone += visited[slot] ? 0 : day.Firings[slot];
        }
    }

    /// <summary>Hours that were never observed are not returned.</summary>
    public IEnumerable<RhythmHour> Hours()
    {
        foreach ((int index, (int slots, int slotsAlone, long firingsAlone)) in _hours.Index())
        {
            if (slots > 0)
            {
                double? firings = slotsAlone > 0 ? (double)SlotsInHour * firingsAlone / slotsAlone : null;
                yield return new RhythmHour((IsoDayOfWeek)((index / 24) + 1), index % 24, firings, 1 - ((double)slotsAlone / slots));
            }
        }
    }
}
