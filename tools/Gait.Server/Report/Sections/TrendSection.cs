using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Summary;
using Gait.Server.Report.Charts;
using NodaTime;

namespace Gait.Server.Report.Sections;

internal sealed class TrendSection(HomeAnalyses analyses) : IReportSection
{
    /// <summary>The line is drawn across a day or two without walks, and broken at more.</summary>
    private const int LongestStepDays = 3;

    public string Title => "Speed over time";

    public void Write(Html html)
    {
        ChangesResult changes = analyses.Changes;
        if (changes.Levels is not { } levels)
        {
            html.Lacks(["There are no usable walks under a sensor line."]);
            return;
        }

        EquipmentEvent[] marked =
            [.. changes.Equipment.Where(happening => happening.Kind != EquipmentEventKind.SensorBack && Lasts(happening, changes))];
        html.Figure(Chart.OfSpeeds(
            "Daily speed and its trend",
            [
                Layer.Shade(
                    "away, or the system was off",
                    ChartColor.Grey,
                    changes.Absences.Select(absence => (Chart.X(absence.From) - 0.5, Chart.X(absence.Through) + 0.5))),
                Layer.Dots("one day's average", ChartColor.Grey, analyses.Daily.Days.Select(day => (Chart.X(day.Date), day.Mean * 100))),
                .. levels.Trend().SelectMany(Trend),
                Layer.Marks("a change began", ChartColor.Orange, changes.Changes.Where(c => c.Holds).Select(c => Chart.X(c.Review.Onset))),
                Layer.Marks(
                    "the line changed, so speeds may step",
                    ChartColor.Green,
                    marked.Where(happening => !IsCarriedMove(happening)).Select(happening => Chart.X(happening.Date))),
                Layer.Marks(
                    "a sensor moved, which the speeds allow for",
                    ChartColor.Grey,
                    marked.Where(IsCarriedMove).Select(happening => Chart.X(happening.Date))),
            ]));
        html.Paragraph("Single days vary, so follow the line. It averages the week before and the week after each day, which "
            + "makes a sudden change look like a slope. Days without walks are left blank.");
    }

    private static bool IsCarriedMove(EquipmentEvent happening) => happening is { Kind: EquipmentEventKind.SensorMoved, KeepsLevel: true };

    // A battery change leaves no step worth marking.
    private static bool Lasts(EquipmentEvent happening, ChangesResult changes) => !changes.Equipment.Any(other =>
        happening.Kind == EquipmentEventKind.SensorFailed && other.Kind == EquipmentEventKind.SensorBack && other.Sensor == happening.Sensor
        && other.Date >= happening.Date && other.Date <= happening.Date.PlusDays(SpeedLevels.TrendReachDays));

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
}
