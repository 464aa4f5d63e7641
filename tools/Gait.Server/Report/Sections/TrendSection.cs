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

        (ChangesResult home, Observations all) = (analyses.Changes, analyses.Everyone);
        bool isClose = html.Dates?.Length <= MostDaysWithWalks;
        double XOf(long utcMs) => Chart.X(all.Calendar.TimeOf(utcMs));
        Dictionary<double, string> marks = all.Diary.Where(entry => entry.Kind != DiaryKind.Score && (!entry.Kind.LeavesOut || entry.Kind == DiaryKind.Moved))
            .GroupBy(entry => Chart.X(entry.From), entry => entry.Kind.Label)
            .ToDictionary(day => day.Key, day => string.Join(", ", day.Distinct()));
        Episode[] dips = [.. Of(EpisodeKind.Dip)];
        LocalDate[] breaks = [.. Of(EpisodeKind.Step).Concat(dips).Select(episode => episode.From), .. dips.Select(dip => dip.Through.PlusDays(1))];
        IEnumerable<Episode> unexplained = Of(EpisodeKind.Absence).Where(episode => !home.Absences.First(one => one.From == episode.From).IsKnown);
        IEnumerable<UsableWalk> walks = isClose ? analyses.ObservationsOf(person).Walks.Where(walk => html.Dates!.Contains(walk.Date)) : [];
        html.Figure(Chart.OfSpeeds(
            "Daily speed and its trend",
            [
                Layer.Shade("no movement: away, or the system was off", ChartColor.Grey, unexplained.Select(Stretch)),
                Layer.Shade("left out by the diary", ChartColor.Purple, all.Listed.Select(range => (XOf(range.FromUtcMs), XOf(range.UntilUtcMs)))),
                Layer.Shade("a dip", ChartColor.Orange, dips.Select(Stretch)),
                Layer.Dots("one walk", ChartColor.Grey, walks.Select(walk => (XOf(walk.UtcMs), 100 * walk.Speed))) with { Radius = 1.5 },
                Layer.Dots(
                    "one day's average",
                    isClose ? ChartColor.Blue : ChartColor.Grey,
                    person.Days.Where(day => day.Speed is not null).Select(day => (Chart.X(day.Date), 100 * day.Speed.GetValueOrDefault())))
                    with { Radius = isClose ? 3.5 : null },
                .. levels.Trend(breaks).SelectMany(Trend),
                .. LastingLevel(),
                Layer.Dots("timed walk", ChartColor.Green, timed.Select(walk => (XOf(walk.UtcMs), 100 * walk.Speed))) with { Radius = 4.5 },
                Layer.Marks("in the diary", ChartColor.Purple, marks.Keys) with { Labels = marks },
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
