using Gait.Analysis.Common;
using Gait.Analysis.Trajectories;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>
/// Finds out who was there from the start, and runs the <see cref="WalkerTracker"/> from that outset. The first fortnight is read more
/// than once, since no alarm can be raised in it. A couple whose paces are close may take some weeks more to show.
/// </summary>
internal sealed class WalkerSearch
{
    /// <summary>In days with walks.</summary>
    private const int FirstDays = 14;

    private const int CheckEveryDays = 14;
    private const int WindowDays = 84;
    private const int LatestRestartDays = 182;

    private readonly List<HeardDay> _days;
    private readonly HouseholdHints _hints;
    private readonly TimeRanges _roomVisits;
    private readonly HeardDay[] _first;
    private OwnWalk[]? _firstWalks;

    public WalkerSearch(List<HeardDay> days, HouseholdHints hints, TimeRanges roomVisits)
    {
        (_days, _hints, _roomVisits) = (days, hints, roomVisits);
        _first = [.. days.Where(day => day.Walks.Length > 0).Take(FirstDays)];
        Outset outset = Rehearse(Rehearse(Guess()));
        LocalDate knownOn = (_first.LastOrDefault() ?? days[0]).Date;
        Tracker = Start(outset);
        int withWalks = 0;
        foreach (HeardDay day in days)
        {
            Tracker.Add(day, LocalDate.Max(knownOn, day.Date));
            bool isDue = day.Walks.Length > 0 && (++withWalks % CheckEveryDays == 0 || withWalks == _first.Length);
            if (isDue && Check(day.Date, withWalks, outset) is { } two)
            {
                Tracker = Start(Rehearse(Rehearse(two)));
                days.TakeWhile(earlier => earlier.Date <= day.Date).ToList().ForEach(earlier => Tracker.Add(earlier, day.Date));
            }
        }
    }

    public WalkerTracker Tracker { get; private set; }

    /// <summary>Why the latest weeks with one walker were not taken for two.</summary>
    public string? WhyOne { get; private set; }

    /// <summary>Set while the speeds form two groups that were not there from the start, and that no newcomer explains.</summary>
    public Doubt? Doubt { get; private set; }

    private WalkerTracker Start(Outset outset) => new(outset, _days[0].Date, _hints, _roomVisits);

    // Each walk counts for less the more others are near it in time, so that a visitor's bursts hardly count.
    private Outset Guess()
    {
        (double, double)[] walks =
        [
            .. from day in _first
               let hours = day.Walks.CountBy(Hour).ToDictionary()
               from walk in day.Walks.Index()
               orderby day.LogSpeeds[walk.Index]
               select (day.LogSpeeds[walk.Index], 1.0 / hours[Hour(walk.Item)]),
        ];
        double At(double share) => walks.Length == 0 ? 0 : WeightedQuantile.Of(walks, share);
        double spread = walks.Length < 20 ? 0.2 : Math.Max(Pace.LeastSpread, (At(0.75) - At(0.25)) / 1.35);
        double walksPerDay = _first.Select(day => (double)day.PassesUtcMs.Length).DefaultIfEmpty().Average();
        return new Outset([(At(0.5), walksPerDay, new Pace(spread, Pace.LeastOddShare), WalkerRole.Resident)], new CompanyBursts());

        static long Hour(MeasuredWalk walk) => walk.Walk.UtcMs / TimeSpan.MillisecondsPerHour;
    }

    /// <summary>Reads the first days to learn the spread, the rates and the visitors' hours.</summary>
    private Outset Rehearse(Outset outset)
    {
        WalkerTracker tracker = Start(outset);
        tracker.Roll.TakesNewcomers = false;
        Array.ForEach(_first, day => tracker.Add(day, day.Date));
        return new Outset(
            [.. outset.Walkers.Zip(tracker.Roll.All, (before, after) => (before.Level, after.WalksPerDay, after.Pace, before.Role))],
            tracker.Visitors);
    }

    /// <summary>Returns a new outset if the walks so far turn out to be two walkers'.</summary>
    private Outset? Check(LocalDate today, int daysWithWalks, Outset outset)
    {
        List<OwnWalk> walks = Tracker.LoneWalks;
        _firstWalks ??= [.. walks];
        LocalDate beforeWindow = today.PlusDays(-WindowDays);
        walks.RemoveAll(walk => walk.Date <= beforeWindow && daysWithWalks > WindowDays);
        int? stated = _hints.StatedResidents(today);
        var groups = new SpeedGroups(walks, areTwoStated: stated == 2);
        WhyOne = Tracker.Roll.Present.Length > 1 ? "the second walker seems to be a pet or a guest" : groups.WhyNotTwo;
        if (WhyOne is not null)
        {
            Doubt = null;
            return null;
        }

        (double level, double walksPerDay, _, _) = outset.Walkers[0];
        (double slower, double faster, double share) = (level + groups.Slower, level + groups.Faster, groups.SlowerShare);
        bool isFasterPet = stated != 2 && Walker.IsPet(faster, 1 - share, groups.NightShare(false), slower, groups.NightShare(true));
        if (stated == 1 && !isFasterPet)
        {
            WhyOne = "the home file says that one person lives here";
            return null;
        }

        // The first fortnight must have had both groups too: as many of each, and as wide a spread.
        double widening =
            walks.Select(walk => walk.Offset).InterquartileRange() / _firstWalks.Select(walk => walk.Offset).InterquartileRange();
        double firstShare = _firstWalks.Select(groups.SlowerWeight).DefaultIfEmpty(-1).Average();
        if (daysWithWalks > LatestRestartDays || Tracker.Roll.All.Any(walker => walker.IsKnown && walker != Tracker.Roll.All[0])
            || Math.Abs(firstShare - share) > 0.12 || widening > 1.25)
        {
            WhyOne = "a second group of speeds has appeared, which may be another walker or a second way of walking";
            Doubt ??= new Doubt(walks[0].Date, WhyOne);
            return null;
        }

        Pace pace = groups.Pace with { OddShare = Pace.LeastOddShare };
        WalkerRole role = isFasterPet ? WalkerRole.Company : WalkerRole.Resident;
        return new Outset(
            [(slower, share * walksPerDay, pace, WalkerRole.Resident), (faster, (1 - share) * walksPerDay, pace, role)],
                new CompanyBursts());
    }
}
