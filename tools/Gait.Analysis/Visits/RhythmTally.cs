using Gait.Analysis.Common;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

/// <summary>Adds the seasons up into one week, for people to look at.</summary>
internal sealed class RhythmTally
{
    private const double SlotsInHour = (double)LocalCalendar.HourMs / Slot.LengthMs;

    private readonly (int Slots, int SlotsAlone, long FiringsAlone)[] _hours = new (int, int, long)[Slot.HoursInWeek];

    public void Add(IEnumerable<Slot> slots, TimeRanges visits)
    {
        foreach (Slot slot in slots)
        {
            ref var hour = ref _hours[slot.HourOfWeek];
            hour.Slots++;
            if (!visits.Contains(slot.StartUtcMs))
            {
                hour.SlotsAlone++;
                hour.FiringsAlone += slot.Firings;
            }
        }
    }

    /// <summary>Hours that were never observed are not returned.</summary>
    public IEnumerable<RhythmHour> Hours()
    {
        foreach ((int index, (int slots, int slotsAlone, long firingsAlone)) in _hours.Index())
        {
            if (slots > 0)
            {
                double? firings = slotsAlone > 0 ? SlotsInHour * firingsAlone / slotsAlone : null;
                yield return new RhythmHour((IsoDayOfWeek)((index / 24) + 1), index % 24, firings, 1 - ((double)slotsAlone / slots));
            }
        }
    }
}
