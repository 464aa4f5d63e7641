using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Model.Conditions;
using Gait.Model.Records;
using Gait.Simulation.Series;
using MathNet.Numerics.Statistics;
using static Gait.Benchmarks.Analysis.SimulatedHomes;

namespace Gait.Benchmarks.Analysis;

/// <summary>Usage: <c>changes [HOMES] [steady] [drops] [declines] [habits] [cost] [tuning]</c>. With no part named, all run.</summary>
internal sealed class ChangesBenchmark : IBenchmark
{
    private const int Onset = 120;

    private SimulatedHomes _homes = new([]);

    public string Name => "changes";

    public string Description => "False alarms, delays and intervals in simulated homes to which one thing happens, or nothing.";

    private IEnumerable<ChangeScenario> Scenarios => ChangeScenario.All.Where(scenario => !_homes.IsTuning || scenario.Tuned);

    public Task RunAsync(string[] args)
    {
        _homes = new SimulatedHomes(args);
        _homes.RunParts(("steady", Steady), ("drops", Drops), ("declines", Declines), ("habits", Habits), ("cost", Cost));
        return Task.CompletedTask;
    }

    private static string Right(IEnumerable<SpeedInterval?> intervals, double trueCmS) =>
        Share([.. intervals], interval => interval is not null && interval.Low * 100 <= trueCmS && trueCmS <= interval.High * 100);

    // The two lengths are timed in turn on one thread, so a busy computer slows both alike.
    private static void Cost()
    {
        const int Rounds = 10;
        var life = new RealisticSeries { SpeedCmS = day => 95 - (8 * ((day + 200) / 500)) - (15 * Math.Exp(-((day + 200) % 500) / 30.0)) };
        int[] lengths = [Year, 10 * Year];
        var cpuMs = new double[lengths.Length];
        for (int round = -3; round < Rounds; round++)
        {
            foreach ((int index, int days) in lengths.Index())
            {
                HomeRecord record = new HomeAnalyses(life.Draw(days, round)).Record;
                TimeSpan before = Environment.CpuUsage.TotalTime;
                ChangeAnalysis.Run(record);
                cpuMs[index] += round < 0 ? 0 : (Environment.CpuUsage.TotalTime - before).TotalMilliseconds / Rounds;
            }
        }

        Table(
            "The stage's CPU time, for a resident who has a setback every 500 days.",
            ["record", "ms", "times one year"],
            lengths.Select((days, index) =>
                new[] { Wording.Count(days / Year, "year"), $"{cpuMs[index]:F0}", $"{cpuMs[index] / cpuMs[0]:F1}" }));
    }

    private void Steady() => Table(
        "A year with no change: alarms a home-year. \"Right\" is the share of homes whose 95% interval holds the truth.",
        ["home", "slowing", "dip", "fewer walks", "more variable", "stillness", "all kinds", "verdict: no change, slower, cannot tell",
            "right: net change, slope, current speed"],
        Scenarios.Select(scenario =>
        {
            ChangesResult[] homes = _homes.Run(Year, (days, seed) => scenario.Draw(_ => 0, days, seed));

            // The frail home's absences are real.
            Condition[] raised =
                [.. homes.SelectMany(home => home.Conditions)
                    .Where(one => one.Kind.Alarm is not null && !scenario.IsAway(DayOf(one.FoundUtcMs)))];
            ConditionKind[] kinds = [Catalogue.Slowing, Catalogue.Dip, Catalogue.FewerWalks, Catalogue.MoreVariable, Catalogue.NoWalks];
            VerdictKind[] verdicts = [VerdictKind.NoChange, VerdictKind.Slower, VerdictKind.CannotTell];
            return (string[])
            [
                scenario.Name,
                .. kinds.Select(kind => $"{(double)raised.Count(one => one.Kind == kind) / homes.Length:F2}"),
                $"{(double)raised.Length / homes.Length:F2}",
                string.Join(", ", verdicts.Select(kind => Share(homes, home => home.Verdict.Kind == kind))),
                $"{Right(homes.Select(home => home.Overall?.Interval), 0)}, {Right(homes.Select(home => home.SlopePerYear?.Interval), 0)}, "
                    + Right(homes.Select(home => home.Current?.Interval), scenario.UsualCmS),
            ];
        }));

    private void Drops() => Table(
        "A sudden drop, 60 days before the record ends. A delay counts the first changed day as 1.",
        ["home", "drop, cm/s", "steady days before", "raised", "median delay, days", "verdict slower", "median net change",
            "right: alarm, net"],
        Scenarios.Select(scenario => (scenario, 10, Onset))
            .Concat([(ChangeScenario.Independent, 10, 30), (ChangeScenario.Realistic, 5, Onset), (ChangeScenario.Realistic, 20, Onset)])
            .Select(row => Drop(row.Item1, row.Item2, row.Item3)));

    private string[] Drop(ChangeScenario scenario, int sizeCmS, int steadyDays)
    {
        ChangesResult[] homes =
            _homes.Run(steadyDays + 60, (days, seed) => scenario.Draw(day => day < steadyDays ? 0 : -sizeCmS, days, seed));
        IEnumerable<Change> found =
            homes.SelectMany(home =>
                home.Changes.Where(change => change.Size < 0 && WalkSeries.DayOf(change.Detected) >= steadyDays).Take(1));
        double[] delays = Delays(homes, steadyDays, Catalogue.Slowing);
        return
        [
            scenario.Name, $"{sizeCmS}", $"{steadyDays}", Share(delays, double.IsFinite), Median(delays),
            Share(homes, home => home.Verdict.Kind == VerdictKind.Slower),
            $"{homes.Select(home => 100 * home.Overall?.Size).Median():F1}",
            $"{Right(found.Select(change => change.Interval), -sizeCmS)}, {Right(homes.Select(home => home.Overall?.Interval), -sizeCmS)}",
        ];
    }

    private void Declines() => Table(
        "A decline of 5 cm/s a year for two years. Each sensor is dead for four days a year.",
        ["home", "verdict slower", "told as one decline", "any slowing alarm", "slowing alarms that stand, on average",
            "right: slope, net change"],
        Scenarios.Where(scenario => scenario.Name is "18 walks a day" or "6 walks a day" or "persistent").Select(scenario =>
        {
            ChangeScenario batteries = scenario with { Series = scenario.Series! with { DeadSensor = RealisticSeries.BatteryChanges } };
            ChangesResult[] homes = _homes.Run(2 * Year, (days, seed) => batteries.Draw(day => -5.0 * day / Year, days, seed));
            return new[]
            {
                scenario.Name,
                Share(homes, home => home.Verdict.Kind == VerdictKind.Slower),
                Share(homes, home =>
                    home.Episodes.Where(one => one is { IsSlowing: true, Confirmed: true }).ToArray() is [{ Kind: EpisodeKind.Decline }]),
                Share(homes, home => home.Conditions.Any(one => one.Kind == Catalogue.Slowing)),
                $"{homes.Average(home => home.Conditions.Count(one => one.Kind == Catalogue.Slowing && one.Stands)):F2}",
                $"{Right(homes.Select(home => home.SlopePerYear?.Interval), -5)}, "
                    + $"{Right(homes.Select(home => home.Overall?.Interval), -10)}",
            };
        }));

    private void Habits()
    {
        RealisticSeries usual = new();
        (string Name, ConditionKind Kind, int Days, Func<int, int, HomeHistory> Draw)[] rows =
        [
            ("40% fewer walks, from 18 a day", Catalogue.FewerWalks, 74,
                (usual with { WalksPerDay = day => day < Onset ? 18 : 10.8 }).Draw),
            ("40% fewer walks, from 6 a day", Catalogue.FewerWalks, 74, (usual with { WalksPerDay = day => day < Onset ? 6 : 3.6 }).Draw),
            ("70% fewer walks, from 18 a day", Catalogue.FewerWalks, 30, (usual with { WalksPerDay = day => day < Onset ? 18 : 5.4 }).Draw),
            ("Variation from 0.25 to 0.40", Catalogue.MoreVariable, 74, (usual with { Variation = day => day < Onset ? 0.25 : 0.4 }).Draw),
            ("10 cm/s slower over 90 days", Catalogue.Slowing, 150,
                (usual with { SpeedCmS = day => 61 - (10 * Math.Clamp((day - Onset + 1.0) / 90, 0, 1)) }).Draw),
        ];
        Table($"Other changes, after {Onset} steady days.", ["change", "days watched", "raised", "median delay, days"], rows.Select(row =>
        {
            double[] delays = Delays(_homes.Run(Onset + row.Days, row.Draw), Onset, row.Kind);
            return new[] { row.Name, $"{row.Days}", Share(delays, double.IsFinite), Median(delays) };
        }));
    }
}
