using Gait.Analysis.Common;
using Gait.Analysis.Transitions;
using Gait.Gateway.Replaying;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using NodaTime;

namespace Gait.Benchmarks.Analysis;

internal sealed class TransitionsBenchmark : IBenchmark
{
    private const int Homes = 5;
    private const int LineDays = 200;
    private const int Days = 300;

    public string Name => "transitions";

    public string Description => "The error of speeds from room transitions, with the line up and after it is taken down.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"{Homes} simulated flats. The line is up for {LineDays} days, then down for {Days - LineDays}.");
        var resident = new Resident { SpeedCmS = day => 80 + (8 * Math.Sin(2 * Math.PI * day / 70)), MotionsPerDay = 300 };
        (HomeHistory Truth, List<Walk> Walks)[] homes =
            [.. Enumerable.Range(1, Homes).AsParallel().Select(seed => Measure(resident, seed))];
        foreach (int oneWalkIn in (int[])[1, 6])
        {
            Print([.. homes.Select(home => Run(home.Truth, [.. home.Walks.Where((_, i) => i % oneWalkIn == 0)]))]);
        }

        return Task.CompletedTask;
    }

    private static (HomeHistory Truth, List<Walk> Walks) Measure(Resident resident, int seed)
    {
        HomeHistory truth = SimulatedHistory.Of(SampleHomes.Flat(), resident, Days, seed);
        List<Walk> walks = [];
        Replay.Firings(truth.Home, truth.Firings.TakeWhile(firing => firing.UtcMs < WalkSeries.StartOfDayUtcMs(LineDays)), message =>
        {
            if (message.Topic.EndsWith("/walk", StringComparison.Ordinal))
            {
                walks.Add(Payloads.Walk(message.Payload));
            }
        });
        return (truth, walks);
    }

    private static Outcome Run(HomeHistory truth, Walk[] walks)
    {
        var measured = new Observations(truth with { Walks = walks });
        TransitionsResult result = TransitionAnalysis.Train(measured);
        Dictionary<LocalDate, double> trueMeans = new Observations(truth).Walks
            .GroupBy(walk => walk.Date)
            .ToDictionary(day => day.Key, day => day.Average(walk => walk.Speed));
        SpeedEstimate[] later = [.. result.Estimates.Where(day => WalkSeries.DayOf(day.Date) >= LineDays)];
        double guess = measured.Walks.Average(walk => walk.Speed);
        return new Outcome(
            result,
            (double)measured.Walks.Count / LineDays,
            Math.Sqrt(later.Average(day => Math.Pow(day.Speed - trueMeans[day.Date], 2))),
            Math.Sqrt(later.Average(day => Math.Pow(guess - trueMeans[day.Date], 2))),
            measured.Walks.Average(walk => walk.Speed - trueMeans[walk.Date]));
    }

    private static void Print(Outcome[] homes)
    {
        Console.WriteLine($"{homes.Average(home => home.WalksPerDay):F0} usable walks a day; mean RMS errors in cm/s");
        Console.WriteLine($"  cross-validated against the line: {CmS(home => home.Result.Validation!.Error)}, "
            + $"guessing {CmS(home => home.Result.Validation!.GuessError)}, the line's own {CmS(home => home.Result.LineError)}");
        Console.WriteLine($"  against the true daily mean, line down: {CmS(home => home.Error)}, "
            + $"guessing {CmS(home => home.GuessError)}; the line's mean bias {CmS(home => home.LineBias)}");
        foreach (var points in homes.SelectMany(home => home.Result.LearningCurve).GroupBy(point => point.TrainingDays))
        {
            Console.WriteLine($"  after {points.Key,3} days of training: {Wording.CmS(points.Average(point => point.Error))}, "
                + $"guessing {Wording.CmS(points.Average(point => point.GuessError))}");
        }

        string CmS(Func<Outcome, double?> figure) => Wording.CmS(homes.Average(figure));
    }

    private sealed record Outcome(TransitionsResult Result, double WalksPerDay, double Error, double GuessError, double LineBias);
}
