using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Visits;

/// <summary>
/// Finds the periods in which the room sensors show company (after Nait Aicha et al. 2015, section 4.2). After the first fortnight,
/// each day is judged by itself and the days before it.
/// </summary>
internal static class VisitFinder
{
    private const int FewestDays = 5;
    private const int FewestChanges = 200;
    private const int FirstDays = 14;

    /// <summary>Of the last four weeks' slots with a change of room. Above this, the "visits" are the home's ordinary life.</summary>
    private const double GreatestVisitShare = 0.5;

    public static VisitsResult Find(IReadOnlyList<RoomDay> days, LocalCalendar calendar)
    {
        int changes = days.Sum(day => day.RoomChanges.Sum());
        if (days.Count < FewestDays || changes < FewestChanges)
        {
            string have = days.Count == 0 ? "no firings" : $"{Wording.Count(days.Count, "day")} and {Wording.Count(changes, "change")}";
            string need = $"Finding visits by room sensors needs firings on {FewestDays} days and {FewestChanges} changes of room";
            return new VisitsResult { Lacks = [$"{need}, and there are {have}."] };
        }

        (TravelFloors floors, VisitModel model, List<(int Visited, int Active)> shares) = Rehearse([.. days.Take(FirstDays)]);
        var rhythm = new RhythmTally(calendar);
        List<Visit> visits = [];
        (LocalDate? sharedSince, int sharedDays) = (null, 0);
        foreach ((int index, RoomDay day) in days.Index())
        {
            int[] jumps = floors.Jumps(day);
            List<(Range Slots, double Probability)> found = model.Read(day, jumps);
            bool[] visited = Visited(day, found);
            if (index >= FirstDays)
            {
                shares.Add(Share(day, visited));
                floors.Add(day, visited);
                if (index % 7 == 0)
                {
                    floors.SetClosely();
                }
            }

            (int Visited, int Active)[] lately = [.. shares.TakeLast(2 * FirstDays)];
            sharedSince =
                lately.Sum(one => one.Visited) > GreatestVisitShare * lately.Sum(one => one.Active) ? sharedSince ?? day.Date : null;
            if (sharedSince is not null)
            {
                sharedDays++;
                continue;
            }

            found.ForEach(run => Join(visits, VisitOf(day, run.Slots, run.Probability, jumps, model.HasEntrance, calendar), calendar));
            rhythm.Add(day, visited, isAfterGap: index == 0 || days[index - 1].Date.PlusDays(1) != day.Date,
                isBeforeGap: index + 1 == days.Count || days[index + 1].Date != day.Date.PlusDays(1));
        }

        string shared = $"Finding visits by room sensors needs a resident who is mostly alone. On {Wording.Count(sharedDays, "day")} there "
            + "was company for most of the active time, as when two people share a home, so none of it is left out.";
        return new VisitsResult
        {
            Days = days.Count - sharedDays,
            Visits = visits,
            Rhythm = [.. rhythm.Hours()],
            Lacks = sharedDays > 0 ? [shared] : [],
            SharedSince = sharedSince,
        };
    }

    // The first days are read with cautious floors, then with closer ones from the time that seemed to be spent alone.
    private static (TravelFloors Floors, VisitModel Model, List<(int, int)> Shares) Rehearse(RoomDay[] days)
    {
        (TravelFloors rough, TravelFloors close, VisitModel first, VisitModel second) = (new(), new(), new(), new());
        Array.ForEach(days, day => rough.Add(day));
        rough.SetRoughly();
        Array.ForEach(days, day => first.Read(day, rough.Jumps(day)));
        Array.ForEach(days, day => close.Add(day, Visited(day, first.Read(day, rough.Jumps(day)))));
        close.SetClosely();
        Array.ForEach(days, day => second.Read(day, close.Jumps(day)));
        return (close, second, [.. days.Select(day => Share(day, Visited(day, second.Read(day, close.Jumps(day)))))]);
    }

    private static bool[] Visited(RoomDay day, List<(Range Slots, double Probability)> found)
    {
        var visited = new bool[day.Firings.Length];
        found.ForEach(run => visited.AsSpan(run.Slots).Fill(true));
        return visited;
    }

    private static (int Visited, int Active) Share(RoomDay day, bool[] visited) =>
        (day.RoomChanges.Where((changes, slot) => changes > 0 && visited[slot]).Count(), day.RoomChanges.Count(changes => changes > 0));

    private static Visit VisitOf(RoomDay day, Range slots, double probability, int[] jumps, bool hasEntrance, LocalCalendar calendar) =>
        new(new TimeRange(day.StartUtcMs + (slots.Start.Value * RoomDay.SlotMs), day.StartUtcMs + (slots.End.Value * RoomDay.SlotMs)),
            calendar)
        {
            Probability = probability,
            Firings = day.Firings[slots].Sum(),
            Jumps = jumps[slots].Sum(),
            BeganAtEntrance = hasEntrance ? day.DoorSlots.Any(door => slots.Start.Value - door is 0 or 1) : null,
        };

    // A visit that goes on past midnight is one visit.
    private static void Join(List<Visit> visits, Visit next, LocalCalendar calendar)
    {
        if (visits is not [.., var last] || last.Range.UntilUtcMs != next.Range.FromUtcMs)
        {
            visits.Add(next);
            return;
        }

        visits[^1] = new Visit(new TimeRange(last.Range.FromUtcMs, next.Range.UntilUtcMs), calendar)
        {
            Probability = double.Lerp(last.Probability, next.Probability, next.Minutes / (last.Minutes + next.Minutes)),
            Firings = last.Firings + next.Firings,
            Jumps = last.Jumps + next.Jumps,
            BeganAtEntrance = last.BeganAtEntrance,
        };
    }
}
