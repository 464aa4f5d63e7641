using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Analysis.Episodes;
using Gait.Analysis.Series;
using Gait.Analysis.Tests.Common;
using Gait.Model.Records;
using Gait.Simulation.Series;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Tests.Changes;

/// <summary>Days that wander, and skewed speeds. The samples are small, so the bounds are wider than the benchmark's targets.</summary>
[TestClass]
internal sealed class RealisticTests
{
    private static readonly RealisticSeries Usual = new();

    [TestMethod]
    public void TheSeriesHasItsStatedTraits()
    {
        DailyMean[] days = DailyMeans.Of(new Observations(Usual.Draw(2000, seed: 1)).Walks);

        Assert.AreEqual(18, days.Average(day => day.N), 0.5);
        Assert.AreEqual(18 + (18 * 18 / 8.0), days.Select(day => (double)day.N).Variance(), 7);
        Assert.AreEqual(0.61, days.Average(day => day.Mean), 0.006);
        Assert.IsInRange(0.08, 0.22, Correlation.Pearson(days[1..].Select(day => day.Mean), days[..^1].Select(day => day.Mean)));
    }

    [TestMethod]
    public void AWanderingPaceRaisesFewAlarmsAndItsIntervalsHoldZero()
    {
        ChangesResult[] homes = [.. Enumerable.Range(0, 40).Select(seed => Run(Usual.Draw(365, seed)))];

        Assert.IsLessThan(1.2, homes.Average(home => home.Conditions.Count));
        Assert.IsLessThan(0.25, homes.Average(home => home.Changes.Count(change => change.Holds)));
        Assert.IsGreaterThan(33, homes.Count(home => home.Overall!.Interval is { Low: < 0, High: > 0 }));
        Assert.IsGreaterThan(33, homes.Count(home => home.SlopePerYear!.Interval is { Low: < 0, High: > 0 }));
        Assert.IsLessThan(0.25, homes.Average(home => home.Absences.Count));
    }

    [TestMethod]
    public void ADropIsRaisedWithinDaysAndItsReviewHoldsTheTruth()
    {
        RealisticSeries series = Usual with { SpeedCmS = day => day < 100 ? 61 : 51 };

        Change[] found =
        [
            .. Enumerable.Range(0, 30).SelectMany(seed => Run(series.Draw(150, seed)).Changes
                .Where(change => change.Size < 0 && WalkSeries.DayOf(change.Detected) >= 100).Take(1)),
        ];

        Assert.IsGreaterThan(15, found.Count(change => WalkSeries.DayOf(change.Detected) < 107));
        Assert.IsGreaterThan(24, found.Count(change => change.Review.Interval is { Low: < -0.1, High: > -0.1 }));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ALongDeclineIsWholeAcrossBatteryChanges(bool withFiringTimes)
    {
        HomeHistory history =
            (Usual with { SpeedCmS = day => 61 - (day / 73.0), DeadSensor = RealisticSeries.BatteryChanges }).Draw(730, seed: 1);

        ChangesResult result = Run(withFiringTimes ? history : history.Alter(0, 730, walk => walk with { AtMs = [] }));

        Assert.HasCount(withFiringTimes ? 16 : 0, result.Equipment);
        Assert.AreEqual(-0.096, result.Overall!.Size, 0.045);
        Assert.AreEqual(-0.05, result.SlopePerYear!.Size, 0.015);
        Assert.AreEqual(EpisodeKind.Decline, result.Episodes.Single(episode => episode.IsSlowing).Kind);
    }

    [TestMethod]
    public void TheNetChangeIsCarriedAcrossARecalibration()
    {
        RealisticSeries series = Usual with { SpeedCmS = day => (day < 60 ? 61 : 49) + (day < 130 ? 0 : 25) };

        NetChange[] nets =
        [
            .. Enumerable.Range(0, 20)
                .Select(seed => Run(series.Draw(200, seed).Untimed() with { LineChangesUtcMs = [Histories.At(130, 0)] }).Overall!),
        ];

        Assert.AreEqual(-0.12, nets.Average(net => net.Size), 0.025);
        Assert.IsGreaterThan(16, nets.Count(net => net.Interval is { Low: < -0.12, High: > -0.12 }));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(2)]
    [DataRow(20)]
    public void OneOddDayMovesNoFigure(int oddDay)
    {
        HomeHistory history = (Usual with { SpeedCmS = day => day < 40 ? 61 : 49, WalksPerDay = _ => 6 }).Draw(80, seed: 1);

        ChangesResult plain = Run(history);
        ChangesResult odd = Run(history.Alter(oddDay, oddDay + 1, walk => walk with { SpeedMmS = 2000 }));

        Assert.AreEqual(plain.Changes.Single().Review.Size, odd.Changes.Single().Review.Size, 0.012);
        Assert.AreEqual(WalkSeries.DayOf(plain.Changes[0].Review.Onset), WalkSeries.DayOf(odd.Changes[0].Review.Onset), 2);
        Assert.AreEqual(plain.Overall!.Size, odd.Overall!.Size, 0.012);
    }

    [TestMethod]
    public void WronglyDatedWalksDoNotFlattenTheSlope()
    {
        HomeHistory history = (Usual with { SpeedCmS = day => 61 - (day / 30.0) }).Draw(365, seed: 1);
        Walk[] walks = [Histories.WalkAt(Histories.At(-9000, 12), 600), .. history.Walks, Histories.WalkAt(Histories.At(4000, 12), 600)];

        Assert.AreEqual(Run(history).SlopePerYear!.Size, Run(history with { Walks = walks }).SlopePerYear!.Size, 0.01);
    }

    [TestMethod]
    public void NoAlarmOfAnyKindIsAlteredByLaterDays()
    {
        var series = new RealisticSeries
        {
            SpeedCmS = day => day < 50 ? 61 : 47,
            Variation = day => day < 80 ? 0.25 : 0.45,
            WalksPerDay = day => day switch { >= 100 and < 106 => 0, < 120 => 18, _ => 5 },
            DeadSensor = RealisticSeries.BatteryChanges,
        };
        (string Kind, int Day)[] alarms = Raised(200);

        Assert.IsGreaterThan(2, alarms.DistinctBy(alarm => alarm.Kind).Count());
        foreach (int days in alarms.SelectMany(alarm => new[] { alarm.Day, alarm.Day + 2 }))
        {
            CollectionAssert.AreEqual(alarms.Where(alarm => alarm.Day < days).ToArray(), Raised(days));
        }

        (string, int)[] Raised(int days) =>
        [
            .. Run(series.Draw(days, seed: 1)).Conditions.Where(one => one.Kind.Topic == Model.Conditions.Topic.Resident)
                .Select(one => (one.Kind.Name, (int)((one.FoundUtcMs!.Value - Histories.At(0, 0)) / TimeSpan.MillisecondsPerDay))),
        ];
    }

    [TestMethod]
    public void TheLeadingMeanHasNoBiasAndTheProcessMeanStatesItsOwn()
    {
        RealisticSeries series = Usual with { WalksPerDay = _ => 6, WanderSdCmS = 0, YearlyCmS = 0 };

        Fitted[] means = [.. Enumerable.Range(0, 20).Select(seed => RecordMean.Of(new Observations(series.Draw(200, seed)).Line.Walks))];
        DailyResult daily = DailyAnalysis.Run(new Observations(series.Draw(200, seed: 0)));

        Assert.AreEqual(0.61, means.Average(mean => mean.Value), 0.003);
        Assert.AreEqual(means[0].Value, daily.Mean);
        Assert.IsInRange(-0.05, -0.01, daily.ProcessMeanBias!.Value);
    }

    [TestMethod]
    public void ALineThatChangesDailyIsAnalysedFromItsLatestSetupsAndSaysSo()
    {
        ChangesResult result =
            Run(Usual.Draw(100, seed: 1)
                .Untimed() with
            { LineChangesUtcMs = [.. Enumerable.Range(1, 99).Select(day => Histories.At(day, 0))] });

        Assert.IsEmpty(result.Changes);
        Assert.Contains(lack => lack.Contains("the first 60 days are not compared", StringComparison.Ordinal), result.Lacks);
    }

    private static ChangesResult Run(HomeHistory history) => new HomeAnalyses(history).Changes;
}
