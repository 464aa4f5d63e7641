using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Residents;
using Gait.Analysis.Visits;
using Gait.Model.Tags;
using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>What people have said of a household, beside what its sensors show.</summary>
internal sealed record HouseholdHints
{
    /// <summary>How many people live there on a day; null where nobody has said.</summary>
    public Func<LocalDate, int?> StatedResidents { get; init; } = _ => null;

    /// <summary>Periods with guests or staff, whose walks are all left out.</summary>
    public TimeRanges KnownCompany { get; init; } = TimeRanges.None;

    /// <summary>Whether the walks during visits count as the residents'.</summary>
    public bool KeepsCompany { get; init; }

    /// <summary>The residents' tags, where they wear any. They take the place of the speeds.</summary>
    public TagData? Tags { get; init; }
}

/// <summary>Works out whose each walk is, and sums up each resident's days. docs/walkers.md describes the method.</summary>
internal static class WalkerStage
{
    /// <summary>Someone who came and left again within this many days was a guest.</summary>
    public const int LongestStayDays = 56;

    /// <param name="observations">Everyone's walks.</param>
    /// <param name="rooms">The digest of each day's firings.</param>
    /// <param name="hints">What is known beside them.</param>
    public static Household Run(Observations observations, IReadOnlyList<RoomDay> rooms, HouseholdHints hints)
    {
        List<HeardDay> days = HeardDay.Of(observations, rooms);
        VisitsResult visits =
            VisitFinder.Find([.. rooms.Where(day => !observations.Listed.Contains(day.StartUtcMs))], observations.Calendar);
        TimeRanges roomVisits = new([.. visits.Periods, .. hints.KnownCompany]);
        if (days.Count == 0)
        {
            return new Household { Residents = [new HomeResident(null, [])], Visits = visits };
        }

        var search = new WalkerSearch(days, hints, roomVisits);
        WalkerTracker tracker = search.Tracker;
        Dictionary<Walker, string?> names = Names(tracker.Roll.All);
        HomeResident[] bySpeed =
            [.. names.OrderBy(one => one.Key.FirstLevel).Select(one => Resident(one.Key, one.Value, observations.Line.Walks.Count))];
        Attribution? byTags = hints.Tags is { } tags ? TagAttribution.Run(observations, tags) : null;
        Attribution? tagged = byTags is { Names.Count: > 0 } ? byTags : null;
        var tally = new CompanyTally(tracker, bySpeed, visits, rooms, observations.Calendar);
        IEnumerable<HouseholdChange> changes = tracker.Roll.Changes
            .Select(one =>
                one.Change with { Resident = one.Walker is null || tagged is not null ? null : names.GetValueOrDefault(one.Walker) })
            .Concat(CompanyWatch.Changes(tally.Days));
        return new Household
        {
            Residents = tagged is null
                ? bySpeed
                : [.. tagged.Names.Select((name, i) => Wearer(name, days, Array.ConvertAll(tagged.Weights, weights => weights[i])))],
            Company = [.. tally.Days.Where(day => day.Walks >= 0.5 || day.Hours > 0)],
            Changes = [.. changes.OrderBy(change => change.Found)],
            Doubt = tagged is not null ? null : tracker.Roll.Doubt
                ?? (names.Count > 1 ? null : search.Doubt ?? Unseen(days, hints.StatedResidents, visits)),
            Visits = visits with { Visits = tally.Visits, Days = Math.Max(visits.Days, days.Count(day => day.Walks.Length > 0)) },
            LeftOutPeriods = tally.LeftOutPeriods,
            ResidentWeights = tally.ResidentWeights,
            CompanyKinds = tally.Kinds,
            WhyOne = names.Count > 1 ? null : search.WhyOne,
            Lacks = byTags?.Lacks ?? [],
            IsByTags = byTags is not null,
        };
    }

    private static Dictionary<Walker, string?> Names(List<Walker> walkers)
    {
        Walker[] residents =
        [
            .. walkers.Where(walker => walker.Role == WalkerRole.Resident
                && (walker.Since == walkers[0].Since || walker.IsKnown || walker.DaysPresent > LongestStayDays)),
        ];
        return residents.Index().ToDictionary(one => one.Item, one =>
            residents.Length == 1 ? null
            : one.Index > 1 ? $"newcomer of {Wording.Iso(one.Item.Since)}"
            : (one.Index == 0) == (residents[0].FirstLevel <= residents[1].FirstLevel) ? "slower" : "faster");
    }

    private static HomeResident Resident(Walker walker, string? name, int walks)
    {
        var weights = new double[walks];
        walker.Weights.ForEach(one => weights[one.Walk] = one.Weight);
        LocalDate? goneSince = walker.StandIn.Since ?? (walker.IsKnown ? null : walker.RunSince);
        return new HomeResident(name, walker.Days.Days) { Weights = weights, GoneSince = goneSince };
    }

    // A tag that is left in a drawer looks like an absence, so a day without its walks is a gap.
    private static HomeResident Wearer(string name, List<HeardDay> days, double[] weights)
    {
        var own = new ResidentDays();
        foreach (HeardDay day in days)
        {
            WeightedWalk[] walks =
                [.. day.Walks.Select((walk, i) => new WeightedWalk(walk, weights[day.FirstWalk + i], weights[day.FirstWalk + i]))];
            if (walks.Sum(walk => walk.Weight) is >= 0.5 and var weight)
            {
                own.Add(new ResidentDay(day.Date) { Walks = weight * day.PassesUtcMs.Length / walks.Length }, walks);
            }
        }

        return new HomeResident(name, own.Days) { Weights = weights };
    }

    /// <summary>A second resident who is known of, and whom the line does not show.</summary>
    private static Doubt? Unseen(List<HeardDay> days, Func<LocalDate, int?> stated, VisitsResult visits) => stated(days[^1].Date) switch
    {
        2 => new Doubt(days.First(day => stated(day.Date) == 2).Date, "two people live here, and their speeds do not tell them apart"),
        null when visits.SharedSince is { } since => new Doubt(since, "the room sensors suggest that a second person lives here"),
        _ => null,
    };
}
