using Gait.Analysis.Days;
using Gait.Analysis.Line;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Common;

/// <summary>The part of a home's history that the analyses use, and an account of the rest.</summary>
internal sealed class Observations
{
    private readonly int _undatedWalks;
    private readonly Observations? _everyone;
    private readonly IReadOnlyList<double>? _weights;

    /// <summary>Everyone's walks and firings.</summary>
    /// <param name="history">Everything stored. The whole days that the diary lists are left out.</param>
    /// <param name="keepFlagged">Whether unsteady walks and walks of uncertain timing count.</param>
    /// <param name="undatedWalks">How many stored walks the history lacks because they have no time.</param>
    public Observations(HomeHistory history, bool keepFlagged = false, int undatedWalks = 0)
    {
        (History, KeepsFlagged, _undatedWalks) = (history, keepFlagged, undatedWalks);
        Calendar = new LocalCalendar(Home.Zone);
        Days = DaySummary.Of(history);
        Coverage = Coverage.Of(history.Walks, Days);
        if (Coverage.Span is { } span)
        {
            Dates = new DateInterval(Calendar.DateOf(span.FromUtcMs), Calendar.DateOf(span.UntilUtcMs - 1));
        }

        Diary = history.WholeDiary;
        Listed = new TimeRanges(ListedDates.Select(Calendar.RangeOf));
        Visits = TimeRanges.None;
        WalksAsStored = [.. history.Walks.Where(walk => walk.UtcMs is { } utcMs && !Listed.Contains(utcMs)).Select(Date)];
    }

    /// <summary>The same home without its company.</summary>
    /// <param name="everyone">Gives the line, which sees every walk.</param>
    /// <param name="visits">The periods whose walks and firings are all left out.</param>
    /// <param name="weights">For each of the line's walks, the probability that it is one to keep.</param>
    public Observations(Observations everyone, TimeRanges visits, IReadOnlyList<double>? weights = null)
    {
        (History, KeepsFlagged, _undatedWalks) = (everyone.History, everyone.KeepsFlagged, everyone._undatedWalks);
        (Calendar, Days, Coverage, Dates) = (everyone.Calendar, everyone.Days, everyone.Coverage, everyone.Dates);
        (Diary, Listed, WalksAsStored) = (everyone.Diary, everyone.Listed, everyone.WalksAsStored);
        (_everyone, Visits, _weights) = (everyone, visits, weights);
    }

    /// <summary>Everything stored, with nothing left out.</summary>
    public HomeHistory History { get; }

    public Home Home => History.Home;

    public LocalCalendar Calendar { get; }

    /// <summary>A summary of each day with a walk or a firing, with nothing left out.</summary>
    public IReadOnlyList<DaySummary> Days { get; }

    /// <summary>Every sensor that has fired, whether or not the home file lists it.</summary>
    public IEnumerable<SensorCount> SensorsHeard => Days.SelectMany(day => day.Sensors)
        .GroupBy(sensor => sensor.Id, (id, days) => new SensorCount(id, days.Sum(day => day.Firings), days.Last().LastUtcMs));

    public Coverage Coverage { get; }

    /// <summary>The first and last local day of the recording; null for a home with no data.</summary>
    public DateInterval? Dates { get; }

    /// <summary>By date, with the home file's `exclude`.</summary>
    public IReadOnlyList<DiaryEntry> Diary { get; }

    /// <summary>The whole days that the diary leaves out.</summary>
    public TimeRanges Listed { get; }

    public TimeRanges Visits { get; }

    /// <summary>Listed dates and visits together.</summary>
    public TimeRanges Excluded => field ??= new TimeRanges([.. Listed, .. Visits]);

    /// <summary>What is excluded, and the gaps. A count over this time is missing, not zero.</summary>
    public TimeRanges Unobserved => field ??= new TimeRanges([.. Excluded, .. Coverage.Gaps]);

    public bool KeepsFlagged { get; }

    /// <summary>Everyone's walks outside the listed dates, flagged or not, with the speeds that the gateway gave them.</summary>
    public IReadOnlyList<UsableWalk> WalksAsStored { get; }

    /// <summary>The walks that count, in time order. Their speeds are measured afresh from their firing times.</summary>
    public IReadOnlyList<MeasuredWalk> Measured => field ??= Counted(Line.Walks);

    /// <summary>The same without their scales.</summary>
    public IReadOnlyList<UsableWalk> Walks => field ??= new ListView<UsableWalk>(Measured.Count, i => Measured[i].Walk);

    /// <summary>Everyone's measured walks, and what happened to the line.</summary>
    public MeasuredLine Line => field ??= _everyone?.Line ?? new MeasuredLine(History, WalksAsStored, KeepsFlagged);

    /// <summary>A stream in time order. Two neighbours can have an excluded period between them: ask <see cref="Excluded"/>.</summary>
    public IReadOnlyCollection<Firing> Firings => field ??= new KeptFirings(History.Firings, Days, Excluded);

    public LeftOut LeftOut => field ??= CountLeftOut();

    private IEnumerable<DateInterval> ListedDates => Diary.Where(entry => entry is { Kind.LeavesOut: true, Hours: null })
        .Select(entry => Dates?.Intersection(new DateInterval(entry.From, entry.To ?? LocalDate.MaxIsoValue)))
        .OfType<DateInterval>();

    /// <summary>The moments that some of the diary's entries cover.</summary>
    public TimeRanges TimesOf(Func<DiaryEntry, bool> some) => new(Diary.Where(some).SelectMany(entry => entry.Ranges(Calendar)));

    private ListView<MeasuredWalk> Counted(IReadOnlyList<MeasuredWalk> all)
    {
        int[] kept = [.. Enumerable.Range(0, all.Count).Where(i => (_weights is null || _weights[i] > 0.5) && !Visits.Contains(all[i].Walk.UtcMs))];
        return new ListView<MeasuredWalk>(kept.Length, i => all[kept[i]]);
    }

    private LeftOut CountLeftOut()
    {
        int listedFirings = History.Firings.Count - new KeptFirings(History.Firings, Days, Listed).Count;
        int inVisits = WalksAsStored.Count(walk => Visits.Contains(walk.UtcMs));
        int flagged = Line.LeftOut.Count(left => !Visits.Contains(left.Walk.UtcMs));
        return new LeftOut
        {
            ListedDays = ListedDates.SelectMany(dates => dates).Distinct().Count(),
            WalksOnListedDays = History.Walks.Count(walk => walk.UtcMs is not null) - WalksAsStored.Count,
            FiringsOnListedDays = listedFirings,
            Visits = Visits.Count,
            VisitHours = (double)Visits.TotalMs / LocalCalendar.HourMs,
            WalksInVisits = inVisits,
            FiringsInVisits = History.Firings.Count - Firings.Count - listedFirings,
            CompanyWalks = WalksAsStored.Count - inVisits - flagged - Measured.Count,
            FlaggedWalks = flagged,
            UndatedWalks = _undatedWalks,
        };
    }

    private UsableWalk Date(Walk walk)
    {
        long utcMs = walk.UtcMs.GetValueOrDefault();
        return new UsableWalk(utcMs, Calendar.DateOf(utcMs), walk.SpeedMmS / 1000.0, walk);
    }
}
