using System.Text.Json;
using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Episodes;
using Gait.Analysis.Walkers;
using Gait.Model.Records;
using NodaTime;

namespace Gait.Server.Watching;

/// <summary>A home in a few figures, the same as its report gives. Speeds are in m/s, and what is not known is null.</summary>
internal sealed record HomeFigures
{
    private const int CountedDays = 28;
    private const int TrendWeeks = 52;
    private const int LeastWalksAWeek = 3;

    /// <summary>The headline.</summary>
    public string? Verdict { get; init; }

    public VerdictKind? VerdictKind { get; init; }

    /// <summary>Whose figures these are; null where one person lives.</summary>
    public string? Resident { get; init; }

    public int Residents { get; init; } = 1;

    /// <summary>Why the walks may be someone else's.</summary>
    public string? Doubt { get; init; }

    public LocalDate? FirstDay { get; init; }

    /// <summary>The last day with a usable walk. The other figures hold up to it.</summary>
    public LocalDate? LastDay { get; init; }

    public int DaysWithWalks { get; init; }

    public int Walks { get; init; }

    public double? Speed { get; init; }

    public SpeedInterval? SpeedInterval { get; init; }

    public bool? Calibrated { get; init; }

    public SpeedChange? Overall { get; init; }

    public SpeedChange? SlopePerYear { get; init; }

    /// <summary>Usable walks over the last four weeks, on the days that were observed.</summary>
    public double? WalksPerDay { get; init; }

    /// <summary>Weekly means for up to a year, oldest first. A week is null with too few walks, or on two scales.</summary>
    public IReadOnlyList<double?> Weeks { get; init; } = [];

    /// <summary>How many hours without a walk are unusual in this home, for the watch between two analyses.</summary>
    public double? UnusualHoursWithoutWalk { get; init; }

    /// <summary>The home's verdict, and the figures of the resident about whom there is most to tell.</summary>
    public static HomeFigures Of(HomeAnalyses analyses) => Of(analyses, analyses.Changes);

    public static HomeFigures Of(HomeAnalyses analyses, ResidentChanges resident)
    {
        HomeResident person = analyses.Household.Residents.First(one => one.Name == resident.Resident);
        var figures = new HomeFigures
        {
            Verdict = resident.Verdict.Headline,
            VerdictKind = resident.Verdict.Kind,
            Resident = resident.Resident,
            Residents = analyses.Household.Residents.Count,
            Doubt = analyses.Household.Doubt?.Reason,
        };
        ResidentDay[] days = [.. person.Days.Where(day => day.Speed is not null)];
        return days.Length == 0 ? figures : figures with
        {
            FirstDay = days[0].Date,
            LastDay = days[^1].Date,
            DaysWithWalks = resident.DaysWithWalks,
            Walks = (int)Math.Round(days.Sum(day => day.MeasuredWalks)),
            Speed = resident.Current?.Speed,
            SpeedInterval = resident.Current?.Interval,
            Calibrated = analyses.Observations.Walks is [.., var last] ? last.IsCalibrated : null,
            Overall = resident.Overall is { } net ? new SpeedChange(net.Size, net.Interval) : null,
            SlopePerYear = resident.SlopePerYear,
            WalksPerDay = RecentWalksPerDay(analyses.Observations, days),
            Weeks = WeeklyMeans(days),
            UnusualHoursWithoutWalk = analyses.Changes.UnusualHoursWithoutWalk,
        };
    }

    public static HomeFigures? Parse(string json) => JsonSerializer.Deserialize<HomeFigures>(json, JsonStyle.Compact);

    public string ToJson() => JsonSerializer.Serialize(this, JsonStyle.Compact);

    private static double RecentWalksPerDay(Observations observations, ResidentDay[] days)
    {
        var dates = new DateInterval(LocalDate.Max(days[0].Date, days[^1].Date.PlusDays(1 - CountedDays)), days[^1].Date);
        Dictionary<LocalDate, double> walks = days.TakeLast(CountedDays).ToDictionary(day => day.Date, day => day.MeasuredWalks);
        return dates
            .Where(date => walks.ContainsKey(date) || !observations.Unobserved.Overlaps(observations.Calendar.RangeOf(date)))
            .Average(date => walks.GetValueOrDefault(date));
    }

    private static double?[] WeeklyMeans(ResidentDay[] days)
    {
        ILookup<int, ResidentDay> weeksAgo = days.ToLookup(day => Period.DaysBetween(day.Date, days[^1].Date) / 7);
        var means = new double?[Math.Min(TrendWeeks, weeksAgo.Max(week => week.Key) + 1)];
        for (int ago = 0; ago < means.Length; ago++)
        {
            double walks = weeksAgo[ago].Sum(day => day.MeasuredWalks);
            bool oneScale = weeksAgo[ago + 1].TakeLast(1).Concat(weeksAgo[ago]).DistinctBy(day => day.Setup).Count() == 1;
            double sum = weeksAgo[ago].Sum(day => day.MeasuredWalks * day.Speed.GetValueOrDefault());
            means[^(ago + 1)] = walks >= LeastWalksAWeek && oneScale ? Math.Round(sum / walks, 3) : null;
        }

        return means;
    }
}
