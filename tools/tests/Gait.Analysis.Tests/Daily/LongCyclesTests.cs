using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Analysis.Tests.Common;
using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Daily;

[TestClass]
internal sealed class LongCyclesTests
{
    private static readonly RealisticSeries Wandering = new() { YearlyCmS = 0, WeeklyCmS = 0 };

    [TestMethod]
    [DataRow(34, 365)]
    [DataRow(91, 500)]
    [DataRow(365, 1000)]
    public void ALongCycleIsOnePeakDespiteAnOutageAndADecline(int periodDays, int days)
    {
        RealisticSeries series = Wandering with
        {
            SpeedCmS = day => 70 - (day / 100.0) + (6 * Math.Sin(Math.Tau * day / periodDays)),
            WalksPerDay = day => day is >= 100 and < 120 ? 0 : 18,
        };

        DailyResult result = DailyAnalysis.Run(new Observations(series.Draw(days, seed: 1)));

        Assert.AreEqual(periodDays, result.Peaks.Single().PeriodDays, 0.08 * periodDays);
        Assert.AreEqual(0.06, result.Peaks[0].Amplitude!.Value, 0.015);
        Assert.AreEqual(days / 2.0, result.LongestCycleDays!.Value, 7);
    }

    [TestMethod]
    public void WanderAndRecalibrationsAreNoCycle()
    {
        HomeHistory history = (RealisticSeries.Persistent with { YearlyCmS = 0 }).Draw(600, seed: 2);
        for (int day = 60; day < 600; day += 120)
        {
            history = history.Untimed().Alter(day, day + 60, walk => walk with { SpeedMmS = walk.SpeedMmS + 200 });
        }

        long[] changes = [.. Enumerable.Range(1, 9).Select(step => WalkSeries.StartOfDayUtcMs(60 * step))];

        Assert.AreEqual(120, new LongCycles(new Observations(history).Line.Walks).Peaks[0].PeriodDays, 10);
        Assert.IsEmpty(new LongCycles(new Observations(history with { LineChangesUtcMs = changes }).Line.Walks).Peaks);
    }

    [TestMethod]
    [DataRow(0.0, PersistenceKind.None)]
    [DataRow(0.6, PersistenceKind.Days)]
    [DataRow(0.93, PersistenceKind.Weeks)]
    [DataRow(0.998, PersistenceKind.Months)]
    public void PersistenceIsNamed(double correlation, PersistenceKind kind)
    {
        DailyMean[] days = DailyMeans.Of(new Observations((Wandering with { WanderSdCmS = 5, Persistence = correlation }).Draw(1000, seed: 3)).Walks);

        Assert.AreEqual(kind, Persistence.Of(Autocorrelation.Of(days), days).Kind);
    }
}
