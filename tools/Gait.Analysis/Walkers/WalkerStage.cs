using Gait.Analysis.Common;
using Gait.Analysis.Days;
using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>Gives each walk to the home's resident, and sums up their days.</summary>
internal static class WalkerStage
{
    public static Household Run(Observations observations, IReadOnlyList<RoomDay> rooms)
    {
        const double WakingMs = 16 * Model.Time.LocalCalendar.HourMs;
        ILookup<LocalDate, MeasuredWalk> measured = observations.Line.Walks.ToLookup(walk => walk.Walk.Date);
        Dictionary<LocalDate, int> counts = observations.WalksAsStored.CountBy(walk => walk.Date).ToDictionary();
        var days = new ResidentDays();
        foreach (LocalDate date in counts.Keys.Union(rooms.Select(day => day.Date)).Order())
        {
            Model.Time.TimeRange range = observations.Calendar.RangeOf(date);
            if (!observations.Listed.Overlaps(range))
            {
                double observed = Math.Max(0, 1 - (observations.Excluded.OverlapMs(range) / WakingMs));
                days.Add(
                    new ResidentDay(date) { Walks = counts.GetValueOrDefault(date), ObservedShare = observed },
                    [.. measured[date].Select(walk => new WeightedWalk(walk, 1, 1))]);
            }
        }

        return new Household { Residents = [new HomeResident(null, days.Days)] };
    }
}
