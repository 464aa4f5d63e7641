using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Analysis.Summary;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class TimeOfDaySection(Observations observations, string? resident) : IReportSection
{
    public string Title => Story.Titled("Time of day", resident);

    public void Write(Html html)
    {
        HourlySpeed[] hours = HourlySpeed.Of(observations);
        if (hours.Length == 0)
        {
            html.Lacks([$"This needs {SpeedLevels.LeastWalks} walks within the same {HourlySpeed.Hours} hours of the day."]);
            return;
        }

        HourlySpeed slowest = hours.MinBy(hour => hour.Speed)!;
        HourlySpeed fastest = hours.MaxBy(hour => hour.Speed)!;
        html.Paragraph(slowest.Interval.High < fastest.Interval.Low
            ? $"Walks are slowest {During(slowest)} and fastest {During(fastest)}."
            : "No time of day is clearly slower than another.");

        var band = hours.Select(hour => (Middle(hour), hour.Interval.Low * 100, hour.Interval.High * 100));
        Layer[] layers =
        [
            Layer.Band("likely range (95%)", ChartColor.Blue, band, HourlySpeed.Hours),
            Layer.Line("average", ChartColor.Blue, hours.Select(hour => (Middle(hour), hour.Speed * 100)), HourlySpeed.Hours),
        ];
        html.Figure(new Chart("Speed by time of day, over the whole record", "local time", "cm/s", layers)
        {
            XTicks = [.. Enumerable.Range(0, 5).Select(quarter => (6.0 * quarter, Clock(6 * quarter)))],
            LeastYRange = 20,
        });
    }

    private static double Middle(HourlySpeed hour) => hour.FromHour + (HourlySpeed.Hours / 2.0);

    private static string Clock(int hour) => $"{hour:00}:00";

    private static string During(HourlySpeed hour) =>
        $"from {Clock(hour.FromHour)} to {Clock(hour.FromHour + HourlySpeed.Hours)} "
        + $"({CmS(hour.Speed, 0)} cm/s, {Count(hour.Walks, "walk")})";
}
