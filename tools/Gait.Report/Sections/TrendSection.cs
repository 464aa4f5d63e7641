using Gait.Analysis;
using Gait.Analysis.Summary;
using Gait.Report.Charts;
using NodaTime;

namespace Gait.Report.Sections;

internal sealed class TrendSection(HomeAnalyses analyses) : IReportSection
{
    /// <summary>The line is drawn across a day or two without walks, and broken at more.</summary>
    private const int LongestStepDays = 3;

    public string Title => "Speed over time";

    public void Write(Html html)
    {
        if (analyses.Daily.Days.Count == 0)
        {
            html.Lacks(["There are no usable walks under a sensor line."]);
            return;
        }

        html.Figure(Chart.OfSpeeds(
            "Daily speed and its trend",
            [
                Layer.Dots("one day's average", ChartColor.Grey, analyses.Daily.Days.Select(day => (Chart.X(day.Date), day.Mean * 100))),
                .. analyses.Levels.Trend().SelectMany(Trend),
                Layer.Marks(
                    "a change began",
                    ChartColor.Orange,
                    analyses.Changes.Changes.Where(c => c.Holds).Select(c => Chart.X(c.Review.Onset))),
                Layer.Marks(
                    "equipment changed", ChartColor.Green, analyses.Changes.Equipment.Select(happening => Chart.X(happening.Date))),
            ]));
        html.Paragraph("Single days vary, so follow the line. It averages the week before and the week after each day, which "
            + "makes a sudden change look like a slope. Days without walks are left blank.");
    }

    private static Layer[] Trend((LocalDate Date, SpeedLevel? Level)[] days)
    {
        (double X, SpeedLevel Level)[] known =
            [.. days.Where(day => day.Level is not null).Select(day => (Chart.X(day.Date), day.Level!))];
        var band = known.Select(day => (day.X, day.Level.Interval.Low * 100, day.Level.Interval.High * 100));
        return
        [
            Layer.Band("likely range of the trend (95%)", ChartColor.Blue, band, LongestStepDays),
            Layer.Line("trend", ChartColor.Blue, known.Select(day => (day.X, day.Level.Speed * 100)), LongestStepDays),
        ];
    }
}
