using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Analysis.Summary;
using Gait.Analysis.Walkers;
using Gait.Model.Diaries;
using Gait.Server.Report.Charts;
using NodaTime;

namespace Gait.Server.Report.Sections;

internal sealed class TrendSection(HomeAnalyses analyses, ResidentChanges resident, HomeResident person, (long UtcMs, double Speed)[] timed)
    : IReportSection
{
    /// <summary>The trend is drawn across a day or two without walks, and broken at more.</summary>
    private const int LongestStepDays = 3;

    /// <summary>Up to so many days, each walk is drawn too.</summary>
    private const int MostDaysWithWalks = 31;

    public string Title => Story.Titled("Speed over time", resident.Resident);

    public void Write(Html html)
    {
        if (resident.Levels is not { } levels)
        {
            html.Lacks(["There are no usable walks under a sensor line."]);
            return;
        }

        if (html.Dates is { } dates && !person.Days.Any(day => day.Speed is not null && dates.Contains(day.Date)))
        {
            html.Paragraph("No walks that count were measured in these days.");
            return;
        }

        ChangesResult home = analyses.Changes;
        DateInterval? close = html.Dates?.Length <= MostDaysWithWalks ? html.Dates : null;
        Episode[] dips = [.. Of(EpisodeKind.Dip)];
        LocalDate[] breaks = [.. Of(EpisodeKind.Step).Concat(dips).Select(episode => episode.From), .. dips.Select(dip => dip.Through.PlusDays(1))];
        IEnumerable<Episode> unexplained =
            Of(EpisodeKind.Absence).Where(episode => !home.Absences.First(one => one.From == episode.From).IsKnown);
        var averages =
            person.Days.Where(day => day.Speed is not null).Select(day => (Chart.X(day.Date), 100 * day.Speed.GetValueOrDefault()));
        html.Figure(Chart.OfSpeeds(
            "Daily speed and its trend",
            [
                Layer.Shade("no movement: away, or the system was off", ChartColor.Grey, unexplained.Select(Stretch)),
                LeftOutByDiary(withHours: close is not null),
                Layer.Shade("a dip", ChartColor.Orange, dips.Select(Stretch)),
                .. close is null
                    ? [Layer.Dots("one day's average", ChartColor.Grey, averages)]
                    : new[] { Walks(close), Layer.Dots("one day's average", ChartColor.Blue, averages) with { Radius = 3.5 } },
                .. levels.Trend(breaks).SelectMany(Trend),
                .. LastingLevel(),
                Layer.Dots("timed walk", ChartColor.Green, timed.Select(walk => (XOf(walk.UtcMs), 100 * walk.Speed))) with { Radius = 4.5 },
                DiaryMarks(),
                Layer.Marks("someone came or went", ChartColor.Grey, Of(EpisodeKind.Household).Select(episode => Chart.X(episode.From))),
                Layer.Marks(
                    "the line changed, so speeds may step",
                    ChartColor.Green,
                    home.Equipment.Where(happening => !happening.KeepsLevel).Select(happening => Chart.X(happening.Date))),
            ]) with
        {
            // A silence that goes on is part of the picture.
            XUntil = home.Absences is [.., { UnderWay: true }] ? Chart.X(home.AsOf) : null,
        });
        html.Element("p", "on-screen", "Single days vary, so follow the trend. It averages the week before and the week after each day, "
            + "but never across a sudden change. Days without walks are left blank.");
    }

    private static (double, double) Stretch(Episode episode) => (Chart.X(episode.From) - 0.5, Chart.X(episode.Through) + 0.5);

    private static Layer[] Trend((LocalDate Date, SpeedLevel? Level)[] days)
    {
        (double X, SpeedLevel Level)[] known =
            [.. days.Where(day => day.Level is not null).Select(day => (Chart.X(day.Date), day.Level!))];
        var band = known.Select(day => (day.X, day.Level.Interval.Low * 100, day.Level.Interval.High * 100));
        return
        [
            Layer.Band("likely range of the lasting level (95%)", ChartColor.Blue, band, LongestStepDays),
            Layer.Line("trend", ChartColor.Blue, known.Select(day => (day.X, day.Level.Speed * 100)), LongestStepDays),
        ];
    }

    private double XOf(long utcMs) => Chart.X(analyses.Everyone.Calendar.TimeOf(utcMs));

    // A few odd walks would stretch the axis, and flatten the days.
    private Layer Walks(DateInterval dates)
    {
        UsableWalk[] walks =
            [.. analyses.ObservationsOf(person).Walks.Where(walk => dates.Contains(walk.Date)).OrderBy(walk => walk.Speed)];
        int odd = walks.Length / 20;
        var points = walks[odd..^odd].Select(walk => (XOf(walk.UtcMs), 100 * walk.Speed));
        string name = odd == 0 ? "one walk" : "one walk, without the slowest and fastest 5%";
        return Layer.Dots(name, ChartColor.Grey, points) with { Radius = 1.5 };
    }

    private Layer LeftOutByDiary(bool withHours)
    {
        TimeRanges hours = analyses.Everyone.TimesOf(entry => withHours && entry.Hours is not null);
        var stretches = analyses.Everyone.Listed.Concat(hours).Select(range => (XOf(range.FromUtcMs), XOf(range.UntilUtcMs)));
        return Layer.Shade("left out by the diary", ChartColor.Purple, stretches);
    }

    private Layer DiaryMarks()
    {
        Dictionary<double, string> labels = analyses.Everyone.Diary
            .Where(entry => entry.Kind != DiaryKind.Score && (!entry.Kind.LeavesOut || entry.Kind == DiaryKind.Moved))
            .GroupBy(entry => Chart.X(entry.From), entry => entry.Kind.Label)
            .ToDictionary(day => day.Key, day => string.Join(", ", day.Distinct()));
        return Layer.Marks("in the diary", ChartColor.Purple, labels.Keys) with { Labels = labels };
    }

    private IEnumerable<Episode> Of(EpisodeKind kind) => resident.Episodes.Where(episode => episode.Kind == kind);

    private Layer[] LastingLevel() => resident.History is { Curves.Count: > 0 } history
        ?
        [
            Layer.Line(
                "the changes that were found",
                ChartColor.Orange,
                history.Series.Days.Zip(history.Levels, (day, level) => (Chart.X(day.Date), 100 * level)),
                NetChange.LeastDays),
        ]
        : [];
}
