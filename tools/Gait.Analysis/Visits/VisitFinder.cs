using Gait.Analysis.Common;
using Gait.Model.Records;
using Gait.Model.Time;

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
        var rhythm = new RhythmTally();
        VisitsResult[] seasons = [.. SeasonsOf(observations).Select(season => Search(season, observations, rhythm))];
        return new VisitsResult
        {
            Days = seasons.Sum(season => season.Days),
            Visits = [.. seasons.SelectMany(season => season.Visits)],
            Rhythm = [.. rhythm.Hours()],
            Lacks = observations.Firings.Count == 0
                ? ["Finding visits needs the firings of sensors in two rooms or more, and there are no firings."]
                : [.. seasons.SelectMany(season => season.Lacks)],
            SeemsShared = seasons.Any(season => season.SeemsShared),
        };
    }

    /// <summary>The periods that <see cref="Find"/> gives, searching only the seasons that are not known.</summary>
    public static TimeRanges Periods(Observations observations, KnownVisits known) => new(SeasonsOf(observations)
        .SelectMany(season => known.Of(season, observations, () => Search(season, observations, new RhythmTally()).Periods)));

    private static IEnumerable<Season> SeasonsOf(Observations observations)
    {
        var rooms = new SensorRooms(observations.Home);
        IReadOnlyList<Firing> firings = observations.Firings;
        List<SensorEvent> events = [];
        foreach ((int start, int count, int days) in Seasons.Split(firings.Select(firing => firing.UtcMs), observations.Calendar))
        {
            events.Clear();
            for (int i = start; i < start + count; i++)
            {
                Firing firing = firings[i];
                if (rooms.TryFind(firing.Sensor, out int sensor))
                {
                    events.Add(new SensorEvent(firing.UtcMs, sensor));
                }
            }

            yield return new Season(new TimeRange(firings[start].UtcMs, firings[start + count - 1].UtcMs + 1), days, events);
        }
    }

    // Whatever decides the visits here must be part of the digest in KnownVisits.
    private static VisitsResult Search(Season season, Observations observations, RhythmTally rhythm)
    {
        var rooms = new SensorRooms(observations.Home);
        (TimeRange span, int days, List<SensorEvent> events) = season;
        string dates = $"From {DateOf(observations, span.FromUtcMs)} to {DateOf(observations, span.UntilUtcMs - 1)}";
        Slot[] slots = SlotCounter.Count(events, rooms, TravelFloors.Rough(events, rooms.Count), observations);
        int moves = slots.Sum(slot => slot.Moves);
        if (days < FewestDays || moves < FewestMoves)
        {
            string lack = $"Finding visits needs firings on {FewestDays} days and {FewestMoves} changes of room. "
                + $"{dates} there are {Wording.Count(days, "day")} and {Wording.Count(moves, "change")}.";
            return new VisitsResult { Lacks = [lack] };
        }

        TimeRanges suspected = PeriodsOf(VisitPeriods.Of(new VisitModel(slots), observations.Calendar));
        slots = SlotCounter.Count(events, rooms, TravelFloors.Alone(events, rooms.Count, suspected), observations);
        List<Visit> found = VisitPeriods.Of(new VisitModel(slots), observations.Calendar);
        TimeRanges periods = PeriodsOf(found);
        double share = slots.Where(slot => slot.Moves + slot.Jumps > 0).Average(slot => periods.Contains(slot.StartUtcMs) ? 1 : 0);
        if (share > GreatestVisitShare)
        {
            string lack = $"Finding visits needs a resident who is mostly alone. {dates} there was company for "
                + $"{Wording.Number(share * 100)}% of the active time, as when two people share a home, so none of it is left out.";
            return new VisitsResult { Lacks = [lack], SeemsShared = true };
        }

        rhythm.Add(slots, periods);
        return new VisitsResult { Days = days, Visits = found };
    }

    private static TimeRanges PeriodsOf(List<Visit> visits) => new(visits.Select(visit => visit.Range));

    private static string DateOf(Observations observations, long utcMs) => Wording.Iso(observations.Calendar.DateOf(utcMs));
}
