using System.Text.Json;
using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Summary;
using Gait.Model.Records;
using Gait.Server.Report.Sections;
using NodaTime;

namespace Gait.Server.Watching;

/// <summary>A home in a few figures, the same as its report gives. Speeds are in m/s, and what is not known is null.</summary>
internal sealed record HomeFigures
{
    private const int CountedDays = 28;
    private const int TrendWeeks = 52;
    private const int LeastWalksAWeek = 3;

    private static readonly JsonSerializerOptions Compact = new(JsonStyle.Options) { WriteIndented = false };

    public string? Verdict { get; init; }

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

    public static HomeFigures Of(HomeAnalyses analyses)
    {
        var verdict = Report.Sections.Verdict.Of(analyses);
        if (analyses.Observations.Walks is not [var first, ..] walks)
        {
            return new HomeFigures { Verdict = verdict.Headline };
        }

        SpeedLevel? level = analyses.Changes.Levels?.Latest(analyses.Changes.Overall?.PresentFrom);
        return new HomeFigures
        {
            Verdict = verdict.Headline,
            FirstDay = first.Date,
            LastDay = walks[^1].Date,
            DaysWithWalks = analyses.Changes.DaysWithWalks,
            Walks = walks.Count,
            Speed = level?.Speed,
            SpeedInterval = level?.Interval,
            Calibrated = !walks[^1].Source.Flags.HasFlag(WalkFlag.NotCalibrated),
            Overall = analyses.Changes.Overall is { } net ? new SpeedChange(net.Size, net.Interval) : null,
            SlopePerYear = analyses.Changes.SlopePerYear,
            WalksPerDay = RecentWalksPerDay(analyses.Observations),
            Weeks = WeeklyMeans(analyses.Observations),
        };
    }

    public static HomeFigures? Parse(string json) => JsonSerializer.Deserialize<HomeFigures>(json, Compact);

    public string ToJson() => JsonSerializer.Serialize(this, Compact);

    private static double RecentWalksPerDay(Observations observations)
    {
        IReadOnlyList<UsableWalk> walks = observations.Walks;
        var dates = new DateInterval(LocalDate.Max(walks[0].Date, walks[^1].Date.PlusDays(1 - CountedDays)), walks[^1].Date);
        ILookup<LocalDate, UsableWalk> byDay = walks.Where(walk => walk.Date >= dates.Start).ToLookup(walk => walk.Date);
        return dates
            .Where(date => byDay.Contains(date) || !observations.Unobserved.Overlaps(observations.Calendar.RangeOf(date)))
            .Average(date => byDay[date].Count());
    }

    private static double?[] WeeklyMeans(Observations observations)
    {
        LocalDate last = observations.Walks[^1].Date;
        ILookup<int, MeasuredWalk> weeksAgo = observations.Line.Walks.ToLookup(walk => Period.DaysBetween(walk.Walk.Date, last) / 7);
        var means = new double?[Math.Min(TrendWeeks, weeksAgo.Max(week => week.Key) + 1)];
        for (int ago = 0; ago < means.Length; ago++)
        {
            MeasuredWalk[] week = [.. weeksAgo[ago]];
            bool oneScale = weeksAgo[ago + 1].TakeLast(1).Concat(week).DistinctBy(walk => walk.Scale.Setup).Count() == 1;
            means[^(ago + 1)] = week.Length >= LeastWalksAWeek && oneScale ? Math.Round(week.Average(walk => walk.Walk.Speed), 3) : null;
        }

        return means;
    }
}
