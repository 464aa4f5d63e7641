using System.CommandLine;
using Gait.Analysis.Trajectories;
using Gait.Model;
using static Gait.Analysis.Common.Wording;

namespace Gait.Cli.Analysis;

internal sealed class TrajectoriesMethod : IAnalysisMethod
{
    private const int LongestRestS = 300;

    private readonly Option<int?> _rest = new("--rest")
    {
        Description = "Cut at pauses longer than this, in place of the rest time that the data favours.",
        HelpName = "SECONDS",
    };

    public string Name => "trajectories";

    public string Description => "Weekly walking time and speed along paths and common routes, from room sensors.";

    public IReadOnlyList<Option> Options => [_rest];

    public void Run(AnalysisRun run)
    {
        int? restS = run.Arguments.GetValue(_rest);
        if (restS is < 1 or > LongestRestS)
        {
            throw new BadInputException($"--rest is {restS}. Give 1 to {LongestRestS} seconds.");
        }

        run.Print(TrajectoryAnalysis.Run(run.Observations, restS), result => Describe(run, result, given: restS is not null));
    }

    private static void Describe(AnalysisRun run, TrajectoriesResult result, bool given)
    {
        run.Table(
            $"Rest times (a route is frequent in a week in which it is taken {RouteFinder.FewestInWeek} times)",
            ["rest s", "trajectories", "on frequent routes", ""],
            result.RestTimes.Select(trial => new[]
            {
                Number(trial.RestS),
                Number(trial.Trajectories),
                Number(trial.Frequent),
                trial.RestS == result.RestS ? (given ? "given" : "chosen") : (trial.TooShort ? "would cut walks" : ""),
            }));
        run.Table(
            "Sensors that are next to each other (a route keeps to these links, and does not turn back)",
            ["sensors", "transitions"],
            result.Adjacency.Select(link => new[] { $"{link.From} - {link.To}", Number(link.Transitions) }));
        foreach (Trajectory trajectory in result.Trajectories.Where(trajectory => trajectory.Fits.Count > 0))
        {
            Describe(run, trajectory);
        }

        run.Table(
            "Over the whole recording (95% intervals; a speed needs the path's lengthCm in the home file)",
            ["path or route", "trips", "seconds", "cm/s"],
            result.Trajectories.Select(one => new[] { one.Name, Number(one.N), Seconds(one.DurationS), Speed(one.Speed) }));
    }

    private static void Describe(AnalysisRun run, Trajectory trajectory)
    {
        string length = trajectory.LengthM is null ? "length not known" : $"{Number(trajectory.LengthM, 2)} m";
        run.Table(
            $"{(trajectory.Predefined ? "Path" : "Route")} {trajectory.Name}: {Count(trajectory.N, "trip")}, {length}, "
                + $"rest time {trajectory.RestS} s",
            ["model", "alpha", "lambda", "mu", "sigma", "AIC", "BIC"],
            trajectory.Fits.Select(fit => new[]
            {
                fit.Name,
                Number(fit.Alpha, 2),
                Number(fit.Lambda, 2),
                Number(fit.Mu, 1),
                Number(fit.Sigma, 1),
                $"{(fit.Model == trajectory.BestByAic ? "best " : "")}{Number(fit.Aic, 1)}",
                $"{(fit.Model == trajectory.BestByBic ? "best " : "")}{Number(fit.Bic, 1)}",
            }));

        string[] speedColumn = trajectory.LengthM is null ? [] : ["cm/s"];
        run.Table(
            "  Its plain walks, week by week (95% intervals)",
            ["week of", "trips", "lambda", "seconds", .. speedColumn],
            trajectory.Weeks.Select(week => (string[])
            [
                Iso(week.Week),
                Number(week.N),
                Number(week.Lambda, 2),
                Seconds(week.DurationS),
                .. speedColumn.Select(_ => Speed(week.Speed)),
            ]));
        if (trajectory.Change is { } change)
        {
            string p = change.P < 0.001 ? "p < 0.001" : $"p = {Number(change.P, 3)}";
            run.Line($"  Earlier weeks {Number(change.EarlierS, 2)} s, later weeks {Number(change.LaterS, 2)} s (t-test, {p}).");
            run.Line();
        }
    }

    private static string Seconds(Estimate? time) =>
        time is null ? Missing : $"{Number(time.Value, 2)} ({Number(time.Low, 2)} to {Number(time.High, 2)})";

    private static string Speed(Estimate? speed) =>
        speed is null ? Missing : $"{CmS(speed.Value)} ({CmS(speed.Low)} to {CmS(speed.High)})";
}
