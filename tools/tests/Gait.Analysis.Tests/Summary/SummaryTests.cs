using Gait.Analysis.Common;
using Gait.Analysis.Summary;
using Gait.Model.Records;
using Gait.Simulation.Series;
using NodaTime;
using static Gait.Analysis.Tests.Common.Histories;

namespace Gait.Analysis.Tests.Summary;

[TestClass]
internal sealed class SummaryTests
{
    [TestMethod]
    public void TheCurrentSpeedsIntervalHoldsTheTruthAboutNineteenTimesInTwenty()
    {
        int right = Enumerable.Range(0, 150).Count(seed =>
            new HomeAnalyses(new RealisticSeries().Draw(60, seed)).Changes.Levels!.Latest()
                is { Interval: { Low: < 0.61, High: > 0.61 } });

        Assert.IsInRange(135, 148, right);
    }

    [TestMethod]
    public void TheCurrentSpeedLeavesOutTheDaysBeforeARecalibration()
    {
        HomeHistory history =
            OfDays([.. Enumerable.Range(0, 20).Select(day => Enumerable.Repeat(day < 17 ? 900 : 700, 5).ToArray())]);

        SpeedLevel level = new HomeAnalyses(history with { LineChangesUtcMs = [At(17, 0)] }).Changes.Levels!.Latest()!;

        Assert.AreEqual(0.7, level.Speed, 1e-9);
        Assert.AreEqual(15, level.Walks);
    }

    [TestMethod]
    public void PercentilesRecoverThoseOfTheWalks()
    {
        var observations = new Observations(new WalkSeries { WalksPerDay = 200, BetweenDaysSdCmS = 0 }.Draw(14, seed: 1));

        SpeedPercentiles week = SpeedPercentiles.Of(observations.Walks, 7)[1];

        Assert.AreEqual(7, WalkSeries.DayOf(week.From));
        Assert.AreEqual(0.9 - (0.842 * 0.15), week.P20, 0.02);
        Assert.AreEqual(0.9, week.P50, 0.02);
        Assert.AreEqual(0.9 + (0.842 * 0.15), week.P80, 0.02);
    }

    [TestMethod]
    public void TheTimeOfDayIsLocal()
    {
        HomeHistory history = OfDays([.. Enumerable.Range(800, 12)]);
        history = history with { Home = history.Home with { Zone = DateTimeZoneProviders.Tzdb["Asia/Tokyo"] } };

        Assert.AreEqual(15, HourlySpeed.Of(new Observations(history)).Single().FromHour);
    }
}
