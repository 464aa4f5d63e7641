using Gait.Analysis.Trajectories;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class TrajectoriesSection(TrajectoriesResult result) : IReportSection
{
    private const int MostCharts = 2;
    private const double ShownShare = 0.98;
    private const double ChanceOfFalseChange = 0.05;

    public string Title => "Walks from room to room";

    public void Write(Html html)
    {
        Trajectory[] timed = [.. result.Trajectories.Where(trajectory => trajectory.DurationS is not null)];
        if (timed.Length > 0)
        {
            html.Paragraph("Room sensors also time the walks along the resident's usual routes. A longer time means slower "
                + "walking. These walks include starting, turning and short pauses, so compare a route with its own past, "
                + "not with the sensor line.");
            string[] columns = ["Route", "Last timed", "Seconds", "cm/s"];
            int shown = timed.Any(trajectory => trajectory.Speed is not null) ? columns.Length : columns.Length - 1;
            html.Table(columns[..shown], timed.Select(trajectory => Row(trajectory)[..shown]));
            WriteTests(html, timed);

            Trajectory[] charted = [.. timed.OrderByDescending(one => (one.Speed is not null, one.Weeks.Count)).Take(MostCharts)];
            // A single week is no course.
            Array.ForEach(Array.FindAll(charted, one => one.Weeks.Count > 1), trajectory => html.Figure(WeeksChart(trajectory)));
            html.Figure(FitChart(charted[0]));
            html.Aside("Trips with a chore on the way are set apart by a Poisson-plus-Normal model. A trip there and back "
                + "is no route. A speed needs the route's length in the home file. Method: Nait Aicha and others, 2015.");
        }

        html.Lacks(result.Lacks);
    }

    private static string Label(Trajectory trajectory) =>
        trajectory.Predefined ? trajectory.Name : string.Join(" → ", trajectory.Sensors);

    private static void WriteTests(Html html, Trajectory[] timed)
    {
        (Trajectory Route, HalvesTest Test)[] tests = [.. timed.Where(one => one.Change is not null).Select(one => (one, one.Change!))];
        if (tests.Length == 0)
        {
            html.Paragraph(
                $"Testing a route's later weeks against its earlier ones needs {HalvesTest.FewestWeeks} weeks with enough trips.");
            return;
        }

        string Reading(HalvesTest test) =>
            $"takes {Number(100 * Math.Abs((test.LaterS / test.EarlierS) - 1))}% {(test.LaterS > test.EarlierS ? "longer" : "less")}, "
            + (test.P * tests.Length < ChanceOfFalseChange ? "beyond chance" : "which may be chance");
        html.Table(
            ["Later weeks against earlier", "Later from", "Earlier, s", "Later, s", "p", "Reading"],
            tests.Select(one => new[]
            {
                Label(one.Route),
                InWords(one.Route.Weeks[one.Route.Weeks.Count / 2].Week),
                Number(one.Test.EarlierS, 1),
                Number(one.Test.LaterS, 1),
                one.Test.P < 0.001 ? "< 0.001" : Number(one.Test.P, 3),
                Reading(one.Test),
            }));
        html.Aside("Each route's weeks are split in two and compared by a t-test, allowing for the number of routes. With few weeks "
            + "it can miss a large change. It takes the weeks as independent, so a slow spell of a month or two can pass it.");
    }

    private static string[] Row(Trajectory trajectory) => trajectory.Weeks is [.., var week]
        ? [Label(trajectory), InWords(week.Week), Number(week.DurationS.Value, 1), CmS(week.Speed?.Value, 0)]
        : [Label(trajectory), "all weeks together", Number(trajectory.DurationS?.Value, 1), CmS(trajectory.Speed?.Value, 0)];

    private static Chart WeeksChart(Trajectory trajectory)
    {
        bool hasSpeed = trajectory.Speed is not null;
        double scale = hasSpeed ? 100 : 1;
        (double X, Estimate Y)[] weeks = [.. trajectory.Weeks.Select(week => (Chart.X(week.Week) + 3, week.Speed ?? week.DurationS))];
        Layer[] layers =
        [
            Layer.Band("likely range (95%)", ChartColor.Blue, weeks.Select(week => (week.X, week.Y.Low * scale, week.Y.High * scale)), 7),
            Layer.Line("typical walk", ChartColor.Blue, weeks.Select(week => (week.X, week.Y.Value * scale)), 7),
        ];
        return hasSpeed
            ? Chart.OfSpeeds($"Speed in each week: {Label(trajectory)}", layers)
            : new Chart($"Time taken in each week: {Label(trajectory)}", null, "seconds", layers) { YFromZero = true };
    }

    private static Chart FitChart(Trajectory trajectory)
    {
        int counted = 0;
        DurationBin[] bins =
            [.. trajectory.Histogram.TakeWhile(bin => (counted += bin.Count) - bin.Count < ShownShare * trajectory.N)];
        DurationFit fit = trajectory.Fits.Single(fit => fit.Model == DurationModel.PoissonNormal);
        IEnumerable<(double, double)> Curve(Func<int, double> shareOf) =>
            Enumerable.Range(0, bins[^1].Seconds + 2).Select(s => ((double)s, trajectory.N * fit.Probability(s) * shareOf(s)));

        Layer[] layers =
        [
            Layer.Bars("trips", ChartColor.Grey, bins.Select(bin => ((double)bin.Seconds, (double)bin.Count))),
            Layer.Line("model: with a chore", ChartColor.Orange, Curve(seconds => 1 - fit.WalkShare(seconds))),
            Layer.Line("model: plain walks", ChartColor.Blue, Curve(fit.WalkShare)),
        ];
        return new Chart($"How long the trips took: {Label(trajectory)}", "seconds", "trips", layers) { YFromZero = true };
    }
}
