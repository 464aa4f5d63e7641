using Gait.Analysis.Common;
using Gait.Formats.Records;

namespace Gait.Analysis.Visits;

/// <summary>Finds the periods in which the resident had company (Nait Aicha et al. 2015, section 4.2).</summary>
internal static class VisitFinder
{
    private const int FewestDays = 5;
    private const int FewestMoves = 200;

    // Of the slots with a change of room. Above this, leaving the "visits" out would discard the home's ordinary life.
    private const double GreatestVisitShare = 0.5;

    /// <param name="observations">Made without visits.</param>
    public static VisitsResult Find(Observations observations)
    {
        var rooms = new SensorRooms(observations.Home);
        var rhythm = new RhythmTally();
        List<Visit> visits = [];
        List<string> lacks = [];
        List<SensorEvent> events = [];
        int searchedDays = 0;
        bool shared = false;
        foreach ((int start, int count, int days) in Seasons.Split(observations.Firings.Select(f => f.UtcMs), observations.Calendar))
        {
            events.Clear();
            for (int i = start; i < start + count; i++)
            {
                Firing firing = observations.Firings[i];
                if (rooms.TryFind(firing.Sensor, out int sensor))
                {
                    events.Add(new SensorEvent(firing.UtcMs, sensor));
                }
            }

            string dates = $"From {DateOf(observations, start)} to {DateOf(observations, start + count - 1)}";
            Slot[] slots = SlotCounter.Count(events, rooms, TravelFloors.Rough(events, rooms.Count), observations);
            int moves = slots.Sum(slot => slot.Moves);
            if (days < FewestDays || moves < FewestMoves)
            {
                lacks.Add($"Finding visits needs firings on {FewestDays} days and {FewestMoves} changes of room. "
                    + $"{dates} there are {Wording.Count(days, "day")} and {Wording.Count(moves, "change")}.");
                continue;
            }

            TimeRanges suspected = PeriodsOf(VisitPeriods.Of(new VisitModel(slots), observations.Calendar));
            slots = SlotCounter.Count(events, rooms, TravelFloors.Alone(events, rooms.Count, suspected), observations);
            var model = new VisitModel(slots);
            List<Visit> found = VisitPeriods.Of(model, observations.Calendar);
            TimeRanges periods = PeriodsOf(found);
            double share =
                slots.Where(slot => slot.Moves + slot.Jumps > 0).Average(slot => periods.Contains(slot.StartUtcMs) ? 1 : 0);
            if (share > GreatestVisitShare)
            {
                lacks.Add($"Finding visits needs a resident who is mostly alone. {dates} there was company for "
                    + $"{Wording.Number(share * 100)}% of the active time, as when two people share a home, so none of it "
                    + "is left out.");
                shared = true;
                continue;
            }

            searchedDays += days;
            visits.AddRange(found);
            rhythm.Add(slots, periods);
        }

        if (observations.Firings.Count == 0)
        {
            lacks.Add("Finding visits needs the firings of sensors in two rooms or more, and there are no firings.");
        }

        return new VisitsResult { Days = searchedDays, Visits = visits, Rhythm = [.. rhythm.Hours()], Lacks = lacks, SeemsShared = shared };
    }

    private static TimeRanges PeriodsOf(List<Visit> visits) => new(visits.Select(visit => visit.Range));

    private static string DateOf(Observations observations, int firing) =>
        Wording.Iso(observations.Calendar.DateOf(observations.Firings[firing].UtcMs));
}
