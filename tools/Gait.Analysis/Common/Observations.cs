using Gait.Analysis.Line;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Common;

/// <summary>The part of a home's history that the analyses use, and an account of the rest.</summary>
internal sealed class Observations
{
    private readonly LeftOut _excluded;

    /// <param name="history">Everything stored. The home file's listed dates are left out.</param>
    /// <param name="visits">Further periods to leave out.</param>
    /// <param name="keepFlagged">Whether unsteady walks and walks of uncertain timing count.</param>
    /// <param name="undatedWalks">How many stored walks the history lacks because they have no time.</param>
    public Observations(HomeHistory history, IEnumerable<TimeRange>? visits = null, bool keepFlagged = false, int undatedWalks = 0)
    {
        History = history;
        Calendar = new LocalCalendar(Home.Zone);
        Coverage = Coverage.Of(history);
        if (Coverage.Span is { } span)
        {
            Dates = new DateInterval(Calendar.DateOf(span.FromUtcMs), Calendar.DateOf(span.UntilUtcMs - 1));
        }

        DateInterval[] listedDates = [.. Home.ExcludedDates.Select(dates => Dates?.Intersection(dates)).OfType<DateInterval>()];
        Listed = new TimeRanges(listedDates.Select(Calendar.RangeOf));
        Visits = new TimeRanges(visits ?? []);
        Excluded = new TimeRanges([.. Listed, .. Visits]);
        Unobserved = new TimeRanges([.. Excluded, .. Coverage.Gaps]);

        UsableWalk[] dated = [.. history.Walks.Where(walk => walk.UtcMs is not null).Select(Date)];
        WalksAsStored = [.. dated.Where(walk => !Excluded.Contains(walk.UtcMs))];
        KeepsFlagged = keepFlagged;
        Firings = Excluded.Count == 0 ? history.Firings : new KeptFirings(history.Firings, Excluded);

        int listedWalks = dated.Count(walk => Listed.Contains(walk.UtcMs));
        int listedFirings = history.Firings.Count - new KeptFirings(history.Firings, Listed).Count;
        _excluded = new LeftOut
        {
            ListedDays = listedDates.SelectMany(dates => dates).Distinct().Count(),
            WalksOnListedDays = listedWalks,
            FiringsOnListedDays = listedFirings,
            Visits = Visits.Count,
            VisitHours = (double)Visits.TotalMs / LocalCalendar.HourMs,
            WalksInVisits = dated.Length - WalksAsStored.Count - listedWalks,
            FiringsInVisits = history.Firings.Count - Firings.Count - listedFirings,
            UndatedWalks = undatedWalks,
        };
    }

    /// <summary>Everything stored, with nothing left out.</summary>
    public HomeHistory History { get; }

    public Home Home => History.Home;

    public LocalCalendar Calendar { get; }

    public Coverage Coverage { get; }

    /// <summary>The first and last local day of the recording; null for a home with no data.</summary>
    public DateInterval? Dates { get; }

    /// <summary>The dates that the user listed.</summary>
    public TimeRanges Listed { get; }

    public TimeRanges Visits { get; }

    /// <summary>Listed dates and visits together.</summary>
    public TimeRanges Excluded { get; }

    /// <summary>What is excluded, and the gaps. A count over this time is missing, not zero.</summary>
    public TimeRanges Unobserved { get; }

    public bool KeepsFlagged { get; }

    /// <summary>The walks outside the excluded periods, flagged or not, with the speeds that the gateway gave them.</summary>
    public IReadOnlyList<UsableWalk> WalksAsStored { get; }

    /// <summary>The walks that count, in time order. Their speeds are measured afresh from their firing times.</summary>
    public IReadOnlyList<UsableWalk> Walks => field ??= [.. Line.Walks.Select(measured => measured.Walk)];

    /// <summary>The scale of each walk, and what happened to the line.</summary>
    public MeasuredLine Line => field ??= new MeasuredLine(History, WalksAsStored, KeepsFlagged);

    /// <summary>In time order. Two neighbours can have an excluded period between them: ask <see cref="Excluded"/>.</summary>
    public IReadOnlyList<Firing> Firings { get; }

    public LeftOut LeftOut => field ??= _excluded with { FlaggedWalks = WalksAsStored.Count - Walks.Count };

    private UsableWalk Date(Walk walk)
    {
        long utcMs = walk.UtcMs.GetValueOrDefault();
        return new UsableWalk(utcMs, Calendar.DateOf(utcMs), walk.SpeedMmS / 1000.0, walk);
    }
}
