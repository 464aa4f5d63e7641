using Gait.Analysis.Common;
using Gait.Analysis.Days;
using NodaTime;
using static Gait.Analysis.Walkers.CompanyBursts;
using static Gait.Analysis.Walkers.PaceFilter;

namespace Gait.Analysis.Walkers;

/// <summary>What is taken to hold of a home on its first day.</summary>
/// <param name="Walkers">One or two.</param>
/// <param name="Bursts">What is known of its visitors' hours.</param>
internal sealed record Outset((double Level, double WalksPerDay, Pace Pace, WalkerRole Role)[] Walkers, CompanyBursts Bursts);

/// <summary>Goes through a home's days in order. It shares each day's walks among visitors and walkers, and never looks ahead.</summary>
internal sealed class WalkerTracker
{
    /// <summary>More walks than this tell the filter little more, and would make it trust its model too far.</summary>
    private const int MostWalksWeighed = 60;

    private const int WideDaysUnlearned = 21;
    private const double LeastOfUsualShare = 0.3;
    private const double UnseenNewcomerSd = 0.25;

    private readonly HouseholdHints _hints;
    private readonly TimeRanges _roomVisits;
    private readonly PaceFilter _filter;
    private (LocalDate Date, int Setup)? _last;
    private int _wideDays;
    private double _weekLevel;

    // How many times wider than usual the last day's spread was.
    private double _widening = 1;

    // The last few days' walks over the usual number.
    private double _busyness = 1;

    public WalkerTracker(Outset outset, LocalDate firstDay, HouseholdHints hints, TimeRanges roomVisits)
    {
        (_hints, _roomVisits, Visitors) = (hints, roomVisits, outset.Bursts);
        _weekLevel = outset.Walkers[0].Level;
        _filter = new PaceFilter(outset.Walkers[0].Level, outset.Walkers is [_, var second] ? second.Level : null);
        Roll = new WalkerRoll(
            [.. outset.Walkers.Select(one => new Walker(firstDay, one.Level, one.WalksPerDay, one.Pace) { Role = one.Role })]);
    }

    public WalkerRoll Roll { get; }

    public CompanyBursts Visitors { get; }

    /// <summary>The walks since the home last had two walkers.</summary>
    public List<OwnWalk> LoneWalks { get; } = [];

    /// <summary>Each day so far, with its visitors and the periods whose walks were all left out.</summary>
    public List<(HeardDay Day, Bursts Bursts, TimeRanges LeftOut)> Days { get; } = [];

    public void Add(HeardDay day, LocalDate knownOn)
    {
        int? stated = _hints.StatedResidents(day.Date);

        // Where two people live, movement in two rooms at once is their ordinary life.
        bool isShared = Roll.Present.Count(walker => walker.Role == WalkerRole.Resident) > 1;
        TimeRanges leftOut = _hints.KeepsCompany ? TimeRanges.None : isShared ? _hints.KnownCompany : _roomVisits;
        bool[] skipped = Array.ConvertAll(day.Walks, walk => leftOut.Contains(walk.Walk.UtcMs));
        Bursts bursts =
            _hints.KeepsCompany || day.Walks.Length == 0 ? None(day, skipped) : Visitors.Read(day, skipped, Roll.Present, _widening);
        Days.Add((day, bursts, leftOut));

        (double walks, double atNight) = OwnPasses(day, bursts, leftOut);
        var blank = new ResidentDay(day.Date) { KnownOn = knownOn, ObservedShare = day.ShareOutside(leftOut) };
        double wholeDay = walks / Math.Max(0.3, blank.ObservedShare);
        bool hasSpeeds = bursts.Own.Sum() >= 0.5;
        bool isRescaled = hasSpeeds && _last is { } last && last.Setup != day.Walks[^1].Scale.Setup;
        _widening = hasSpeeds ? Follow(day, bursts, wholeDay, stated, isRescaled) : _widening;
        if (hasSpeeds ? Roll.FindsStandIn(day.Date, isRescaled) : Roll.Present[0].StandIn.IsPresent)
        {
            return;
        }

        // A wider spread may yet turn out to be a second walker, so it is not learned as usual for the first weeks.
        _wideDays = _widening > 1.2 ? _wideDays + 1 : Math.Max(0, _wideDays - 1);
        bool learns = hasSpeeds && (_widening <= 1.2 || _wideDays > WideDaysUnlearned || !Roll.TakesNewcomers);
        Walker[] present = Roll.Present;

        // Nobody slows and walks more. A wider spread with many extra walks is a newcomer whom the filter has yet to make out.
        _busyness += hasSpeeds ? ((wholeDay / present.Sum(walker => walker.UsualWalksPerDay + 1)) - _busyness) / 3 : 0;
        double unsure = !learns && _busyness > 1.2 ? UnseenNewcomerSd * UnseenNewcomerSd : 0;
        Shared[] shares = Share(day, bursts.Own, present, _widening);
        foreach ((Walker walker, Shared shared) in present.Zip(shares))
        {
            // With far too few walks, someone has most likely just left, and what seems theirs is the other's fastest or slowest.
            bool isSeen = shared.Share >= LeastOfUsualShare * walker.WalksPerDay / present.Sum(one => one.WalksPerDay + 0.1);
            double variance = (walker.LevelVariance + unsure) * Math.Exp(2 * walker.Level);
            walker.Days.Add(
                blank with { Walks = shared.Share * walks, SpeedVariance = variance }, isSeen ? shared.Walks : [], shared.Overlap);
            walker.Weights.AddRange(shared.Walks.Select((walk, i) => (day.FirstWalk + i, walk.Weight)));
            if (learns)
            {
                walker.LearnPace(shared.Walks, day.LogSpeeds);
                walker.Count(shared.Share * wholeDay, shared.Walks.Sum(walk => day.IsNight(walk.Measured.Walk.UtcMs) ? walk.Weight : 0));
            }
        }

        if (hasSpeeds)
        {
            // One level for two walkers follows each day's share of them, which would hide the gap between them. A week's does not.
            double moved = present[0].Level - _weekLevel;
            _weekLevel += Math.Abs(moved) > 0.25 ? moved : moved / 7;
            OwnWalk[] own = OwnWalks(day, bursts.Own, _weekLevel);
            LoneWalks.AddRange(own);
            LoneWalks.RemoveRange(0, present.Length > 1 ? LoneWalks.Count : 0);
            if (Roll.Review(day.Date, own, (wholeDay, atNight), stated) is { } merged)
            {
                _filter.Reset(merged.Place, merged.Level);
            }

            bool isUnclear = _widening > 1.2 || Roll.Present.Any(walker => walker.Role == WalkerRole.Newcomer);
            OtherWalkers others = Roll.Others == OtherWalkers.None && isUnclear ? OtherWalkers.Suspected : Roll.Others;
            Array.ForEach(present, walker => walker.Days.Mark(others));
        }
    }

    private static (double Walks, double AtNight) OwnPasses(HeardDay day, Bursts bursts, TimeRanges leftOut)
    {
        (double walks, double atNight, int next) = (0, 0, 0);
        foreach (long utcMs in day.PassesUtcMs)
        {
            bool isMeasured = next < day.Walks.Length && day.Walks[next].Walk.UtcMs == utcMs;
            double own = isMeasured ? bursts.Own[next++] : leftOut.Contains(utcMs) ? 0 : bursts.OwnAt(day.SlotOf(utcMs));
            walks += own;
            atNight += day.IsNight(utcMs) ? own : 0;
        }

        return (walks, atNight);
    }

    private static OwnWalk[] OwnWalks(HeardDay day, double[] own, double level) =>
    [
        .. day.Walks.Select((measured, i) => new OwnWalk(
                day.Date, measured.Walk.UtcMs, day.LogSpeeds[i] - level, measured.Walk.Source.Direction, day.IsNight(measured.Walk.UtcMs)))
            .Where((_, i) => own[i] > 0.5),
    ];

    private static Shared[] Share(HeardDay day, double[] own, Walker[] walkers, double widening)
    {
        const int Rounds = 4;

        // The usual share and yesterday's level each count as this many walks.
        const double PriorWalks = 4;
        double[] usualShares = [.. walkers.Select(walker => (walker.WalksPerDay + 1) / walkers.Sum(other => other.WalksPerDay + 1))];
        double[] shares = [.. usualShares];
        double[] levels = Array.ConvertAll(walkers, walker => walker.Level);
        WeightedWalk[][] weighted = Array.ConvertAll(walkers, _ => new WeightedWalk[own.Length]);
        Span<double> usual = stackalloc double[walkers.Length];
        Pace[] paces = Array.ConvertAll(walkers, walker => walker.Pace.Widened(widening));
        double odd = paces.Average(pace => pace.OddShare) * Pace.OddDensity;
        for (int round = 0; round < Rounds; round++)
        {
            double offsets = 0;
            for (int walk = 0; walk < own.Length; walk++)
            {
                double all = odd;
                for (int who = 0; who < walkers.Length; who++)
                {
                    all += usual[who] = shares[who] * paces[who].Usual(day.LogSpeeds[walk] - levels[who]);
                }

                for (int who = 0; who < walkers.Length; who++)
                {
                    weighted[who][walk] =
                        new(day.Walks[walk], own[walk] * (usual[who] + (shares[who] * odd)) / all, own[walk] * usual[who] / all);
                }

                offsets += weighted[0][walk].UsualWeight * (day.LogSpeeds[walk] - walkers[0].Level);
            }

            // One walker's odd walks are judged against that day's own level. For two, the filter's levels are the safer guide.
            levels[0] = walkers[0].Level + (walkers.Length > 1 ? 0 : offsets / (weighted[0].Sum(walk => walk.UsualWeight) + PriorWalks));
            for (int who = 0; who < walkers.Length; who++)
            {
                shares[who] = (weighted[who].Sum(walk => walk.Weight) + (PriorWalks * usualShares[who])) / (own.Sum() + PriorWalks);
            }
        }

        return
        [
            .. weighted.Select((walks, who) => new Shared(
                walks,
                own.Sum() >= 0.5 ? walks.Sum(walk => walk.Weight) / own.Sum() : shares[who],
                walkers.Length == 1
                    ? null
                    : new Overlap(
                        paces[who].MeanSpeed(levels[who]),
                            paces[who].Information(levels[1 - who] - levels[who], shares[who], paces[1 - who])))),
        ];
    }

    /// <summary>Moves the walkers on to this day, and returns how many times wider than usual its spread was.</summary>
    private double Follow(HeardDay day, Bursts bursts, double walks, int? stated, bool isRescaled)
    {
        if (isRescaled)
        {
            _filter.Rescale();
        }

        _filter.Predict(Period.DaysBetween(_last?.Date ?? day.Date, day.Date), Roll.Leaves(), Roll.Comes(stated), Roll.Overlap());
        _last = (day.Date, day.Walks[^1].Scale.Setup);
        int count = Math.Min(day.Walks.Length, MostWalksWeighed);
        Evidence[] evidence =
        [
            .. from i in Enumerable.Range(0, count)
               let walk = (int)((long)i * day.Walks.Length / count)
               select new Evidence(day.LogSpeeds[walk], bursts.Own[walk], bursts.Densities[walk]),
        ];
        Presence presence = _filter.Update(evidence, Roll.Paces, Roll.AloneLogCounts(walks), Roll.Sharings(walks, stated));
        Roll.Take(day.Date, presence, isRescaled);
        return presence.Widening;
    }

    /// <summary>One walker's part of a day.</summary>
    private sealed record Shared(WeightedWalk[] Walks, double Share, Overlap? Overlap);
}
