using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Analysis.Summary;
using Gait.Analysis.Walkers;
using Gait.Server.Report.Charts;
using NodaTime;

namespace Gait.Server.Report.Sections;

internal sealed class TrendSection(ChangesResult home, ResidentChanges resident, HomeResident person) : IReportSection
{
    /// <summary>The trend is drawn across a day or two without walks, and broken at more.</summary>
    private const int LongestStepDays = 3;

    public string Title => Story.Titled("Speed over time", resident.Resident);

    public void Write(Html html)
    {
        if (resident.Levels is not { } levels)
        {
            html.Lacks(["There are no usable walks under a sensor line."]);
            return;
        }

        Episode[] dips = [.. Of(EpisodeKind.Dip)];
        LocalDate[] breaks = [.. Of(EpisodeKind.Step).Concat(dips).Select(episode => episode.From), .. dips.Select(dip => dip.Through.PlusDays(1))];
        html.Figure(Chart.OfSpeeds(
            "Daily speed and its trend",
            [
                Layer.Shade("no movement: away, or the system was off", ChartColor.Grey, Of(EpisodeKind.Absence).Select(Stretch)),
                Layer.Shade("a dip", ChartColor.Orange, dips.Select(Stretch)),
                Layer.Dots(
                    "one day's average",
                    ChartColor.Grey,
                    person.Days.Where(day => day.Speed is not null).Select(day => (Chart.X(day.Date), 100 * day.Speed.GetValueOrDefault()))),
                .. levels.Trend(breaks).SelectMany(Trend),
                .. LastingLevel(),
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
        html.Paragraph("Single days vary, so follow the trend. It averages the week before and the week after each day, "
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
