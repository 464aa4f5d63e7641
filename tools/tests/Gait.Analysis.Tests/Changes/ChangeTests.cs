using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Tests.Common;
using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Changes;

[TestClass]
internal sealed class ChangeTests
{
    private const int Onset = 90;

    [TestMethod]
    [DataRow(10, 7)]
    [DataRow(5, 28)]
    public void TheMedianDelayMeetsItsTarget(int dropCmS, int mostDays)
    {
        var series = new WalkSeries { SpeedCmS = day => day < Onset ? 90 : 90 - dropCmS };

        int inTime = Enumerable.Range(0, 100).Count(seed =>
            Run(series.Draw(Onset + mostDays, seed)).Changes
                .Any(change => change.Size < 0 && WalkSeries.DayOf(change.Detected) >= Onset));

        Assert.IsGreaterThan(50, inTime);
    }

    [TestMethod]
    public void ASteadyResidentRaisesAtMostOneAlarmAYear()
    {
        const int HomeYears = 100;

        int alarms = Enumerable.Range(0, HomeYears).Sum(seed => Run(new WalkSeries().Draw(365, seed)).Changes.Count);

        Assert.IsLessThanOrEqualTo(HomeYears, alarms);
    }

    [TestMethod]
    public void AnAlarmIsRaisedOnItsDayAndLaterWalksDoNotAlterIt()
    {
        var series = new WalkSeries { SpeedCmS = day => day is >= 60 and < 120 ? 78 : 90 };
        IReadOnlyList<Change> changes = Run(series.Draw(200, seed: 1)).Changes;

        Assert.IsTrue(changes.Any(change => change.Size < 0) && changes.Any(change => change.Size > 0));
        foreach ((int index, Change change) in changes.Index())
        {
            int day = WalkSeries.DayOf(change.Detected);
            Assert.HasCount(index, Run(series.Draw(day, seed: 1)).Changes);
            Assert.AreEqual(change, Run(series.Draw(day + 1, seed: 1)).Changes[index] with { Review = change.Review });
        }
    }

    [TestMethod]
    public void ASuddenDropGetsItsOnsetAndSize()
    {
        Change change = Run(new WalkSeries { SpeedCmS = day => day < 60 ? 90 : 75 }.Draw(100, seed: 2)).Changes.Single();

        Assert.AreEqual(60, WalkSeries.DayOf(change.Onset), 2);
        Assert.IsInRange(change.Interval.Low, change.Interval.High, -0.15);
        Assert.AreEqual(-0.15, change.Review.Size, 0.03);
        Assert.AreEqual(ChangeShape.Sudden, change.Review.Shape);
        Assert.IsTrue(change.Holds);
    }

    [TestMethod]
    public void ASlowDeclineIsFoundAndCalledGradual()
    {
        IReadOnlyList<Change> changes =
            Run(new WalkSeries { SpeedCmS = day => 90 - (Math.Max(0, day - 60) / 15.0) }.Draw(360, seed: 3)).Changes;

        Assert.IsTrue(changes.All(change => change.Size < 0));
        Assert.IsInRange(60, 210, WalkSeries.DayOf(changes[0].Detected), "before 10 cm/s are lost");
        Assert.AreEqual(ChangeShape.Gradual, changes[^1].Review.Shape);
    }

    [TestMethod]
    public void AChangeDuringAnAbsenceMayHaveBegunOnAnyDayOfIt()
    {
        var series = new WalkSeries { SpeedCmS = day => day < 70 ? 90 : 70, Away = day => day is >= 60 and < 80 };

        ChangeEstimate review = Run(series.Draw(110, seed: 2)).Changes.Single().Review;

        Assert.AreEqual(80, WalkSeries.DayOf(review.Onset));
        Assert.IsLessThanOrEqualTo(60, WalkSeries.DayOf(review.OnsetEarliest));
    }

    [TestMethod]
    public void ASlowingAfterALongAbsenceIsNotDatedBeforeIt()
    {
        var series = new WalkSeries { SpeedCmS = day => day < 150 ? 90 : 78, Away = day => day is >= 100 and < 200 };

        int early = Enumerable.Range(0, 20).Count(seed =>
            WalkSeries.DayOf(Run(series.Draw(230, seed)).Changes.First(c => WalkSeries.DayOf(c.Detected) >= 200).Onset) < 100);

        Assert.IsLessThanOrEqualTo(2, early);
    }

    [TestMethod]
    public void AtOneWalkADayASteadyWalkerIsNotTakenToBeAsVariableAsOthers()
    {
        int[][] days = [.. Enumerable.Range(0, 54).Select(day => new[] { (day < 40 ? 900 : 800) + (day % 3 * 20) })];

        Change change = Run(Histories.OfDays(days)).Changes.Single();

        Assert.AreEqual(40, WalkSeries.DayOf(change.Review.Onset), 1);
        Assert.AreEqual(-0.1, change.Review.Size, 0.03);
    }

    [TestMethod]
    public void OneVeryOddDayIsNoChange()
    {
        HomeHistory history = new WalkSeries().Draw(100, seed: 2).Alter(60, 61, walk => walk with { SpeedMmS = 200 });

        Assert.IsEmpty(Run(history).Changes);
    }

    [TestMethod]
    public void AShortRecordSaysWhatItLacks()
    {
        ChangesResult result = Run(new WalkSeries().Draw(10, seed: 1));

        Assert.Contains("14 days with walks, and this home has 10", result.Lacks.Single());
        Assert.IsNull(result.Noise);
    }

    private static ChangesResult Run(HomeHistory history) => new HomeAnalyses(history).Changes;
}
