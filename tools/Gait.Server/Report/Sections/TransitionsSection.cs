using Gait.Analysis.Daily;
using Gait.Analysis.Transitions;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class TransitionsSection(TransitionsResult result, DailyResult daily) : IReportSection
{
    private const int ShownPairs = 8;

    public string Title => "Speed from the time between rooms";

    public void Write(Html html)
    {
        html.Paragraph("A slower person takes longer to get from room to room. Once that link is learned from the sensor line, "
            + "the room sensors give a daily speed on their own. "
            + "It understates changes, above all those larger than any it learned from.");
        if (result.Validation is { } score)
        {
            html.Paragraph($"On days kept out of the learning, this estimate differed from the line by {CmS(score.Error)} cm/s. "
                + $"Always guessing the average differed by {CmS(score.GuessError)} cm/s.");
        }

        foreach (string warning in result.Warnings)
        {
            html.Notice(warning);
        }

        html.Lacks(result.Lacks);
        if (result.Estimates.Count > 0)
        {
            html.Figure(Estimates());
        }

        PairSummary[] timed = [.. result.Pairs.Where(pair => pair.Speed is not null).OrderByDescending(pair => pair.ShareOfChange).Take(ShownPairs)];
        html.Table(
            ["Speed by each route alone", "All days, cm/s", "Last two weeks", "Up to", "Shows of a change"],
            timed.Select(pair => new[]
            {
                $"{pair.From} to {pair.To}",
                CmS(pair.Speed, 0),
                CmS(pair.LatestSpeed, 0),
                InWords(pair.Estimates[^1].Date),
                $"{Number(100 * pair.ShareOfChange)}%",
            }));
        if (timed.Length > 0)
        {
            html.Aside("Each route's time is turned into the line's speed, so the routes agree on average. A weak route shows "
                + "only a part of a change. A strong one that changes alone points to that part of the home.");
        }

        html.Figure(Learning());
        html.Table(
            ["Most used routes", "Times", "Typical seconds", "Error, cm/s", "Guessing, cm/s"],
            result.Pairs.Take(ShownPairs).Select(Row));
        html.Aside("Errors are root mean squares, and include the line's own. Method: Rana et al. 2016.");
    }

    private static string[] Row(PairSummary pair) =>
    [
        $"{pair.From} to {pair.To}",
        Number(pair.Transitions),
        Number(pair.TypicalSeconds?.Median, 1),
        CmS(pair.Validation?.Error),
        CmS(pair.Validation?.GuessError),
    ];

    private static (double X, double Y) Point(SpeedEstimate day) => (Chart.X(day.Date), day.Speed * 100);

    private Chart Estimates() => Chart.OfSpeeds(
        "Daily speed by both methods",
        [
            Layer.Dots("sensor line", ChartColor.Grey, daily.Days.Select(day => (Chart.X(day.Date), day.Mean * 100))),
            Layer.Line("room sensors", ChartColor.Blue, result.Estimates.Select(Point), longestStep: 1),
            Layer.Dots(
                "beyond what was learned; the truth is further out",
                ChartColor.Orange,
                result.Estimates.Where(day => day.BeyondTraining).Select(Point)),
        ]);

    private Chart Learning()
    {
        Layer[] layers =
        [
            Curve("guessing the average", ChartColor.Grey, point => point.GuessError),
            Curve("room sensors", ChartColor.Blue, point => point.Error),
        ];
        return new Chart("Error on the latest days, after learning from the first", "days of learning", "error, cm/s", layers)
        {
            XTicks = [.. result.LearningCurve.Select(point => ((double)point.TrainingDays, Number(point.TrainingDays)))],
            YFromZero = true,
        };
    }

    private Layer Curve(string name, ChartColor color, Func<LearningPoint, double> error) =>
        Layer.Line(name, color, result.LearningCurve.Select(point => ((double)point.TrainingDays, error(point) * 100)));
}
