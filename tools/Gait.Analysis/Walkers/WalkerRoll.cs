using Gait.Analysis.Days;
using MathNet.Numerics.Statistics;
using NodaTime;
using static Gait.Analysis.Common.Wording;
using static Gait.Analysis.Walkers.PaceFilter;

namespace Gait.Analysis.Walkers;

/// <summary>
/// Keeps track of who holds the two places of the <see cref="PaceFilter"/>. It says how likely each is to come or go, judges whether
/// a newcomer is a resident, and tells of those who came and went.
/// </summary>
internal sealed class WalkerRoll
{
    /// <summary>A stay or an absence is told after this many days, so that a weekend is not.</summary>
    private const int DaysToTell = 5;

    private const int DaysToJudge = 14;

    // Chances a day.
    private const double NewcomerComes = 0.006;
    private const double ResidentLeaves = 0.004;
    private const double CompanyLeaves = 0.03;

    /// <summary>How far a walker's level may be from where it was when they left.</summary>
    private const double ReturnSd = 0.1;

    // In spreads: how far from the resident a newcomer must be to be followed, and how near two walkers may come without a doubt.
    private const double LeastApartOfSlower = 2;
    private const double LeastApart = 1.5;
    private const double ClearlyApart = 1.75;

    private readonly Walker?[] _places = new Walker?[2];
    private readonly ExtraWalks _extra = new();

    // While a newcomer is on trial: all walks, each day's count, and what the count was before.
    private readonly List<OwnWalk> _trialWalks = [];
    private readonly List<double> _trialCounts = [];
    private double _walksBeforeTrial;
    private double _levelBeforeTrial;
    private int _daysWithoutNewcomers;
    private double _apart = double.NaN;
    private LocalDate? _closeSince;

    public WalkerRoll(Walker[] first)
    {
        first.CopyTo(_places, 0);
        Array.ForEach(first, walker => walker.IsKnown = true);
        All = [.. first];
    }

    /// <summary>Everyone who has held a place, in the order of their coming.</summary>
    public List<Walker> All { get; }

    public Walker[] Present => [.. _places.OfType<Walker>().Where(walker => walker.IsPresent)];

    /// <summary>False while the home's first weeks are only being learned from.</summary>
    public bool TakesNewcomers { get; set; } = true;

    /// <summary>With the walker whom each is about, where one is known.</summary>
    public List<(HouseholdChange Change, Walker? Walker)> Changes { get; } = [];

    public Doubt? Doubt => _closeSince is { } since
        ? new Doubt(since, "two walkers in this home have too similar a pace")
        : Present.Length > 1 ? null : _extra.Doubt;

    /// <summary>What the counts suggest of a walker who holds no place.</summary>
    public OtherWalkers Others => Present.Length > 1 ? OtherWalkers.None
        : _extra.Doubt is not null ? OtherWalkers.Found
        : _extra.IsBusyAtNight ? OtherWalkers.Suspected
        : OtherWalkers.None;

    /// <summary>For each place. Someone who has not come yet is taken to vary as the other does.</summary>
    public Pace[] Paces => [(_places[0] ?? _places[1])!.Pace, (_places[1] ?? _places[0])!.Pace];

    private double Spread => Present.Average(walker => walker.Pace.Spread);

    /// <summary>
    /// Nobody leaves a newcomer alone. Otherwise a resident's sudden slowing could be read as one person leaving and another coming.
    /// </summary>
    public double[] Leaves() =>
    [
        .. _places.Select((walker, place) =>
            _places[1 - place] is not { IsPresent: true, IsKnown: true, Role: WalkerRole.Resident } ? 0
            : walker is { Role: WalkerRole.Resident, IsPresent: true } ? ResidentLeaves
            : CompanyLeaves),
    ];

    public Func<int, double, double, double> Comes(int? stated)
    {
        // Someone who left yesterday is likely to be back, and someone who left months ago hardly so.
        double[] returns = [.. _places.Select(walker => walker is null ? 0 : 0.1 / (1 + (walker.IsPresent ? 0 : walker.RunDays / 7.0)))];
        double spread = Spread;
        double fresh = TakesNewcomers && _daysWithoutNewcomers <= 0 ? (stated == 2 ? 10 : 1) * NewcomerComes / Pace.Levels : 0;
        double leastSlower = stated == 2 ? LeastApart : LeastApartOfSlower;
        return (place, level, otherLevel) =>
        {
            double apart = (level - otherLevel) / spread;
            double back = _places[place] is { } walker && (walker.Role == WalkerRole.Resident || Math.Abs(apart) >= LeastApart)
                ? returns[place] * Pace.LevelStep * Pace.Bell(level - walker.Level, ReturnSd)
                : 0;
            return back + (apart >= LeastApart || -apart >= leastSlower ? fresh : 0);
        };
    }

    /// <summary>
    /// A partner who has gone leaves the same speeds as one who has fallen to the other's pace. The first is far likelier, so only
    /// some days of undiminished counts can outweigh it.
    /// </summary>
    public (double Within, double Weight) Overlap() =>
        (LeastApart * Spread, _closeSince is not null ? 1 : Present.Length > 1 ? 0.05 : 0.7);

    public double[] AloneLogCounts(double walks) =>
    [
        .. _places.Select(walker => walker is null
            ? double.NegativeInfinity
            : Math.Max(Pace.LogCount(walks, walker.WalksPerDay), Pace.LogCount(walks, walker.UsualWalksPerDay))),
    ];

    public Sharing[] Sharings(double walks, int? stated)
    {
        if (_places is [{ Role: not WalkerRole.Newcomer } first, { Role: not WalkerRole.Newcomer } second])
        {
            double odds = (first.WalksPerDay + 1) / (second.WalksPerDay + 1);
            double logCount = Pace.LogCount(walks, first.WalksPerDay + second.WalksPerDay);
            return
            [
                .. ((ReadOnlySpan<(double Factor, double Weight)>)[(0.4, 0.2), (1, 0.6), (2.5, 0.2)]).ToArray()
                    .Select(one => new Sharing(one.Factor * odds / (1 + (one.Factor * odds)), logCount, one.Weight, one.Weight)),
            ];
        }

        // Slow walks that take the place of the resident's usual ones are the resident's own. So a slower newcomer must add
        // many walks, and a day on which they are lacking counts twice.
        int host = _places[0] is { Role: not WalkerRole.Newcomer } ? 0 : 1;
        double usual = _trialCounts.Count > 0 ? _walksBeforeTrial : UsualWalks(_places[host]!);
        return [Newcomer(0.25, mayBeSlower: false), Newcomer(0.42, mayBeSlower: true), Newcomer(0.65, mayBeSlower: true)];

        // A dog that runs ahead adds no walk.
        Sharing Newcomer(double share, bool mayBeSlower)
        {
            double logCount =
                Math.Max(Pace.LogCount(walks, usual / (1 - share)), mayBeSlower ? double.MinValue : Pace.LogCount(walks, usual));
            double lacking = stated == 2 ? 0 : Math.Clamp(logCount - Pace.LogCount(walks, usual), -3, 0);
            (double ifSlower, double ifFaster) = (mayBeSlower ? 0.5 * Math.Exp(lacking) : 0, 0.4);
            return host == 0 ? new Sharing(1 - share, logCount, ifSlower, ifFaster) : new Sharing(share, logCount, ifFaster, ifSlower);
        }
    }

    /// <summary>Takes the filter's word for who walked on a day.</summary>
    public void Take(LocalDate date, Presence presence, bool isRescaled)
    {
        double?[] levels = presence.Levels;
        double[] shifts = [.. _places.Zip(levels, (walker, level) => level - walker?.Level).OfType<double>().DefaultIfEmpty()];
        for (int place = 0; place < 2; place++)
        {
            Walker? walker = _places[place];
            if (levels[place] is { } level && (walker is null || (!walker.IsPresent && Math.Abs(level - walker.Level) > 3 * ReturnSd)))
            {
                _walksBeforeTrial = UsualWalks(_places[1 - place]!);
                _levelBeforeTrial = _places[1 - place]!.UsualLevel;
                _trialWalks.Clear();
                _trialCounts.Clear();
                All.Add(_places[place] = walker = new Walker(date, level, _walksBeforeTrial / 2, Paces[1 - place]));
            }

            walker?.Level = levels[place] ?? (walker.Level + (isRescaled ? shifts[0] : 0));
            walker?.LevelVariance = presence.Variances[place];
            walker?.Note(date, levels[place] is not null);
        }

        // The speeds fit just as well with the two exchanged. The resident is whoever is nearer to the old pace, and a slowing is far
        // likelier than a gain of the same size.
        if (Present is [var first, var second] && (first.Role == WalkerRole.Newcomer || second.Role == WalkerRole.Newcomer))
        {
            (Walker newcomer, Walker host) = first.Role == WalkerRole.Newcomer ? (first, second) : (second, first);
            double Distance(Walker walker) => Math.Max(_levelBeforeTrial - walker.Level, 2.5 * (walker.Level - _levelBeforeTrial));
            if (Distance(newcomer) < Distance(host))
            {
                (newcomer.Level, host.Level) = (host.Level, newcomer.Level);
                Array.Reverse(_places);
            }
        }
    }

    /// <summary>Whether a day's only walker was someone else than the one whose place they took.</summary>
    public bool FindsStandIn(LocalDate date, bool isRescaled)
    {
        Walker[] present = Present;
        foreach (Walker walker in present)
        {
            if (isRescaled)
            {
                walker.StandIn.Forget();
            }

            bool isAlone = present.Length == 1 && walker.Role == WalkerRole.Resident;
            if (walker.StandIn.Add(date, walker.Level, isAlone) is { } change)
            {
                Changes.Add((change, walker));
            }
        }

        return present[0].StandIn.IsPresent;
    }

    /// <summary>Ends a day. Returns the walker who remains if a second one turns out to be part of them.</summary>
    /// <param name="date">The day.</param>
    /// <param name="walks">Its walks, as offsets from the level of the first walker present.</param>
    /// <param name="count">How many walks it had, and how many at night.</param>
    /// <param name="stated">How many people are known to live there.</param>
    public (int Place, double Level)? Review(LocalDate date, OwnWalk[] walks, (double All, double AtNight) count, int? stated)
    {
        _daysWithoutNewcomers--;
        if (Present is [var first, var second])
        {
            double apart = Math.Abs(first.Level - second.Level) / Spread;
            _apart = double.IsNaN(_apart) ? apart : _apart + ((apart - _apart) / DaysToTell);
            _closeSince = _apart < (_closeSince is null ? ClearlyApart : LeastApartOfSlower) ? _closeSince ?? date : null;
            (Walker other, Walker host) = first.Role == WalkerRole.Resident ? (second, first) : (first, second);
            if (other.Role == WalkerRole.Newcomer)
            {
                _trialWalks.AddRange(walks);
                _trialCounts.Add(count.All);
            }

            if (other.Role != WalkerRole.Resident && (_apart < LeastApart || IsHostsOwn(other, host)))
            {
                return Merge(other, host);
            }

            Judge(other, host, stated);
        }
        else
        {
            if (!double.IsNaN(_apart) && _places.All(walker => walker is { Role: WalkerRole.Resident, IsKnown: true }))
            {
                _extra.ExpectAlone(Present[0]);
            }

            (_apart, _closeSince) = (double.NaN, null);
            Present[0].UsualLevel += (Present[0].Level - Present[0].UsualLevel) / (2 * DaysToJudge);
            if (_extra.Add(date, count.All, count.AtNight, stated == 1) is { } change)
            {
                Changes.Add((change, null));
            }
        }

        Tell(date);
        return null;
    }

    private static double UsualWalks(Walker walker) => Math.Max(walker.WalksPerDay, walker.UsualWalksPerDay);

    private void Judge(Walker other, Walker host, int? stated)
    {
        if (other.Role == WalkerRole.Newcomer && other.DaysPresent >= DaysToJudge && (_apart >= LeastApartOfSlower || stated == 2))
        {
            double share = other.WalksPerDay / (other.WalksPerDay + host.WalksPerDay);
            bool isPet = !AddsWalks(0) || Walker.IsPet(other.Level, share, other.NightShare, host.Level, host.NightShare);
            other.Role = stated == 2 || (stated is null && !isPet) ? WalkerRole.Resident : WalkerRole.Company;
            (other.FirstLevel, host.FirstLevel) = (other.Level, host.Level);
        }
    }

    // Whether the walks since the newcomer came are a third more than before, less an allowance for chance in SDs.
    private bool AddsWalks(double allowance) =>
        _trialCounts.Mean() >= (1.3 - (0.4 * allowance / Math.Sqrt(_trialCounts.Count))) * _walksBeforeTrial;

    // Only a dog can be a second group of speeds that adds no walks, and only guests can be one that comes in spells.
    private bool IsHostsOwn(Walker other, Walker host)
    {
        if (other.Role != WalkerRole.Newcomer || other.DaysPresent < DaysToTell - 2)
        {
            return false;
        }

        bool isSlower = Math.Min(other.Level, host.Level) < _levelBeforeTrial - Spread;
        bool mayBeDog = !isSlower && Math.Exp(other.Level) > Walker.SlowestDogSpeed;
        double persistence = SpeedGroups.Persistence(_trialWalks, [.. _trialWalks.Select(walk => walk.Offset)]);
        return !mayBeDog && (!AddsWalks(allowance: 1) || persistence > SpeedGroups.MostPersistence + (2 / Math.Sqrt(_trialWalks.Count)));
    }

    private (int Place, double Level) Merge(Walker other, Walker host)
    {
        double share = other.WalksPerDay / (other.WalksPerDay + host.WalksPerDay);
        double apart = other.Level - host.Level;
        host.Level += share * apart;
        host.Pace = host.Pace with { Spread = Math.Sqrt((Spread * Spread) + (share * (1 - share) * apart * apart)) };
        Release(other);
        (_daysWithoutNewcomers, _apart, _closeSince) = (DaysToJudge, double.NaN, null);
        return (Array.IndexOf(_places, host), host.Level);
    }

    private void Release(Walker walker)
    {
        _places[Array.IndexOf(_places, walker)] = null;
        _trialCounts.Clear();
    }

    private void Tell(LocalDate date)
    {
        foreach (Walker walker in _places.OfType<Walker>().Where(walker => walker.RunDays >= DaysToTell).ToArray())
        {
            if (walker.IsKnown != walker.IsPresent)
            {
                string who = $"at about {CmS(walker.Pace.MeanSpeed(walker.Level), 0)} cm/s";
                string summary = !walker.IsPresent ? $"One of two walkers, the one {who}, no longer passes under the line at that speed."
                    : walker.Since < walker.RunSince && walker.Role != WalkerRole.Newcomer ? $"The walker {who} is back."
                    : $"A second walker, {who}, has begun to pass under the line.";
                HouseholdChangeKind kind = walker.IsPresent ? HouseholdChangeKind.WalkerCame : HouseholdChangeKind.WalkerLeft;
                Changes.Add((new HouseholdChange(kind, walker.RunSince, date, summary), walker));
                walker.IsKnown = walker.IsPresent;
            }

            if (walker is { IsPresent: false, Role: WalkerRole.Newcomer })
            {
                Release(walker);
            }
        }
    }
}
