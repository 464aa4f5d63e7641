using Gait.Analysis;
using Gait.Analysis.Trajectories;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class TimedWalksSection(HomeAnalyses analyses, IReadOnlyList<(long UtcMs, double Speed)> timed) : IReportSection
{
    private const int WeekDays = 7;

    public string Title => "Timed walks";

    public void Write(Html html)
    {
        Assessment[] tests = Assessment.Of(timed, analyses.Observations, analyses.Trajectories);
        var lineWeeks = analyses.Observations.Calendar.ByWeek(analyses.Observations.Walks, walk => walk.UtcMs)
            .Select(week => (Chart.X(week.Monday) + 3, 100 * week.Items.Average(walk => walk.Speed)));
        var pathWeeks = analyses.Trajectories.Trajectories.Where(path => path.Predefined).SelectMany(path => path.Weeks)
            .Where(week => week.Speed is not null).GroupBy(week => week.Week, week => week.Speed!.Value).OrderBy(week => week.Key)
            .Select(week => (Chart.X(week.Key) + 3, 100 * week.Average()));
        html.Paragraph("People mostly walk faster in a test than they do at home. So compare the course of the two, not their levels.");
        html.Figure(Chart.OfSpeeds(
            "Timed walks beside the speed at home",
            [
                Layer.Line("sensor line, each week", ChartColor.Blue, lineWeeks, WeekDays),
                Layer.Line("measured paths, each week", ChartColor.Green, pathWeeks, WeekDays),
                Layer.Dots("timed walks", ChartColor.Orange, tests.Select(test => (Chart.X(test.Date), 100 * test.Speed))),
            ]));

        (string Title, Func<Assessment, double?> Speed)[] ours = [("Sensor line", test => test.LineSpeed), ("Paths", test => test.PathSpeed)];
        ours = [.. ours.Where(source => tests.Any(test => source.Speed(test) is not null))];
        html.Table(
            ["Tested on", "Walks", "Timed, cm/s", .. ours.SelectMany(source => new[] { source.Title, "Test faster by" })],
            tests.Select(test => (string[])
            [
                InWords(test.Date),
                Number(test.Walks),
                CmS(test.Speed, 0),
                .. ours.SelectMany(source => new[] { CmS(source.Speed(test), 0), CmS(test.Speed - source.Speed(test), 0) }),
            ]));
        html.Aside(ours.Length == 0
            ? "The home has no speed within ten days of any test. That needs a sensor line, or a path with its length in the home file."
            : "The speeds at home are the means of the three weeks around each test. Method: Nait Aicha and others, 2015.");
    }
}
