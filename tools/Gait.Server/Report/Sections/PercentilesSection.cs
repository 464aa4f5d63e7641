using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Analysis.Summary;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class PercentilesSection(Observations observations, string? resident) : IReportSection
{
    private const int DaysShownByWeek = 370;

    public string Title => Story.Titled("Slow, typical and fast walks", resident);

    public void Write(Html html)
    {
        (int days, string block) = observations.Dates?.Length > DaysShownByWeek ? (28, "four weeks") : (7, "week");
        SpeedPercentiles[] blocks = SpeedPercentiles.Of(observations.Walks, days);
        if (blocks is not [.., var last])
        {
            html.Lacks([$"Percentiles need {SpeedLevels.LeastWalks} walks within {Count(days, "day")}."]);
            return;
        }

        html.Paragraph($"From {InWords(last.From)} to {InWords(last.Through)} a typical walk was {CmS(last.P50, 0)} cm/s. "
            + $"One walk in five was slower than {CmS(last.P20, 0)}, and one in five faster than {CmS(last.P80, 0)} cm/s.");
        html.Figure(Chart.OfSpeeds(
            $"Percentiles of the walks in each {block}",
            [
                Line("fast (80th percentile)", ChartColor.Green, percentiles => percentiles.P80),
                Line("typical (median)", ChartColor.Blue, percentiles => percentiles.P50),
                Line("slow (20th percentile)", ChartColor.Orange, percentiles => percentiles.P20),
            ]));

        Layer Line(string name, ChartColor color, Func<SpeedPercentiles, double> speed) =>
            Layer.Line(
                name, color, blocks.Select(one => ((Chart.X(one.From) + Chart.X(one.Through)) / 2, speed(one) * 100)), 1.6 * days);
    }
}
