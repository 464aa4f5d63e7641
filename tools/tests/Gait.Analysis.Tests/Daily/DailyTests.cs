using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Model.Records;
using Gait.Simulation.Series;
using static Gait.Analysis.Tests.Common.Histories;

namespace Gait.Analysis.Tests.Daily;

[TestClass]
internal sealed class DailyTests
{
    [TestMethod]
    public void MeansErrorsAndTheProcessMeanFollowThePapersEquations()
    {
        DailyResult result = Run(OfDays([900, 1000, 1100], [], [600, 800, 1000]));

        CollectionAssert.AreEqual((int[])[0, 2], result.Days.Select(day => WalkSeries.DayOf(day.Date)).ToArray());
        Assert.AreEqual(1.0, result.Days[0].Mean, 1e-12);
        Assert.AreEqual(0.01 / 3, result.Days[0].ErrorVariance!.Value, 1e-12);
        Assert.AreEqual(0.04 / 3, result.Days[1].ErrorVariance!.Value, 1e-12);
        Assert.AreEqual(((300 * 1.0) + (75 * 0.8)) / 375, result.ProcessMean!.Value, 1e-12);
        Assert.AreEqual(0.9, result.UnweightedMean!.Value, 1e-12);
    }

    [TestMethod]
    [DataRow(new[] { 500 }, false)]
    [DataRow(new[] { 500, 500, 500 }, false)]
    [DataRow(new[] { 500, 501 }, true)]
    public void ADayWithLittleOrNoSpreadDoesNotTakeOverTheMean(int[] speeds, bool hasVariance)
    {
        DailyResult result = Run(OfDays([.. Enumerable.Repeat<int[]>([800, 850, 900, 900, 950, 1000], 30), speeds]));

        Assert.AreEqual(hasVariance, result.Days[^1].ErrorVariance is not null);
        Assert.AreEqual(0.9, result.ProcessMean!.Value, 0.05);
    }

    [TestMethod]
    public void LagsAreCalendarDaysWhateverIsMissing()
    {
        int[][] fastAndSlow = [[950, 1050], [750, 850]];
        int[][] days = [.. Enumerable.Range(0, 42).Select(day => day % 7 == 3 ? [] : fastAndSlow[day % 2])];

        IReadOnlyList<Lag> lags = Run(OfDays(days)).Autocorrelation;

        Assert.AreEqual(1, lags[0].Weighted);
        Assert.AreEqual(41 - 12, lags[1].Pairs);
        Assert.AreEqual(-1, lags[1].Weighted!.Value, 1e-9);
        Assert.AreEqual(1, lags[2].Unweighted!.Value, 1e-9);
        Assert.IsNull(lags[40].Weighted);
    }

    [TestMethod]
    public void WeightingShowsPersistenceThatNoisyDaysHide()
    {
        HomeHistory history = new WalkSeries { WalksPerDay = 40, BetweenDaysSdCmS = 5, Persistence = 0.9 }.Draw(1500, seed: 1);
        Walk[] fewOnSomeDays = [.. history.Walks.Where(walk => WalkSeries.DayOf(walk) % 5 > 1 || walk.Seq % 30 == 0)];

        Lag whole = Run(history).Autocorrelation[1];
        Lag thinned = Run(history with { Walks = fewOnSomeDays }).Autocorrelation[1];

        // 0.9 of the 25 (cm/s)² between days, against that and 225/40 from the walks.
        Assert.AreEqual(0.9 * 25 / (25 + (225 / 40.0)), whole.Weighted!.Value, 0.1);
        Assert.IsGreaterThan(1.5 * thinned.Unweighted!.Value, thinned.Weighted!.Value);
    }

    [TestMethod]
    [DataRow(6)]
    [DataRow(40)]
    public void APlantedWeeklyRhythmIsThePeakDespiteAnOutage(int walksPerDay)
    {
        var series = new WalkSeries
        {
            SpeedCmS = day => 90 + (5 * Math.Sin(2 * Math.PI * day / 7)),
            WalksPerDay = walksPerDay,
            Away = day => day is >= 100 and < 117,
        };

        DailyResult result = Run(series.Draw(300, seed: 2));

        Assert.AreEqual(7, result.Peaks.Single().PeriodDays, 0.3);
        Assert.AreEqual(7, result.Spectrum.MaxBy(point => point.Power)!.PeriodDays!.Value, 0.3);
        Assert.AreEqual(0.9, result.ProcessMean!.Value, 3 * result.ProcessMeanError!.Value);
        Assert.IsEmpty(result.Lacks);
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.1)]
    public void NoiseAndDriftAreNoRhythm(double driftCmSPerDay)
    {
        DailyResult result = Run(new WalkSeries { SpeedCmS = day => 90 - (driftCmSPerDay * day) }.Draw(300, seed: 3));

        Assert.HasCount(65, result.Spectrum);
        Assert.IsEmpty(result.Peaks);
    }

    [TestMethod]
    [DataRow(0, "2 walks")]
    [DataRow(5, "14 days")]
    [DataRow(40, "ten weeks")]
    public void AShortRecordSaysWhatItLacks(int days, string lack)
    {
        DailyResult result = Run(new WalkSeries().Draw(days, seed: 4));

        Assert.Contains(lack, result.Lacks.Single());
        Assert.IsEmpty(result.Spectrum);
        Assert.AreEqual(days == 0, result.ProcessMean is null);
    }

    [TestMethod]
    public void DaysThatAreAllAlikeHaveAMeanAndNoCorrelation()
    {
        DailyResult result = Run(OfDays([.. Enumerable.Repeat<int[]>([700, 700], 80)]));

        Assert.AreEqual(0.7, result.ProcessMean!.Value, 1e-9);
        Assert.IsEmpty(result.Autocorrelation);
        Assert.Contains("same mean", result.Lacks.Single());
    }

    private static DailyResult Run(HomeHistory history) => DailyAnalysis.Run(new Observations(history));
}
