using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Tests.Common;
using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Changes;

/// <summary>In each test the speeds drop by 15 cm/s on day 60, and the gaps keep their proportions.</summary>
[TestClass]
internal sealed class EquipmentTests
{
    private const int Day = 60;
    private const int Days = 130;

    private static readonly HomeHistory Steady = new WalkSeries().Draw(Days, seed: 2);
    private static readonly HomeHistory Shifted = Steady.Alter(Day, Days, walk => walk with { SpeedMmS = walk.SpeedMmS - 150 });

    [TestMethod]
    public void WithNoSignOfTheEquipmentTheDropIsAChange() => Assert.IsLessThan(0, Run(Shifted).Changes.Single().Size);

    [TestMethod]
    public void ARecalibrationIsNoChange()
    {
        HomeHistory history = Shifted with { LineChangesUtcMs = [WalkSeries.StartOfDayUtcMs(Day)] };

        AssertOnly(EquipmentEventKind.Recalibrated, history);
        Assert.AreEqual(0, Run(history).Overall!.Size, 0.04);
    }

    [TestMethod]
    public void TheFirstCalibrationIsKnownByTheFlagAlone() =>
        AssertOnly(EquipmentEventKind.Recalibrated, Shifted.Alter(0, Day, walk => walk with { Flags = WalkFlag.NotCalibrated }));

    [TestMethod]
    public void AFailedSensorIsNoChangeEvenIfItMissedSomeWalksBefore()
    {
        HomeHistory history =
            Shifted.Alter(0, Days, walk => WalkSeries.DayOf(walk) >= Day || walk.Seq % 9 == 0 ? Missed(walk) : walk);

        AssertOnly(EquipmentEventKind.SensorFailed, history);
        Assert.AreEqual("line4", Run(history).Equipment[0].Sensor);
    }

    [TestMethod]
    public void ASensorThatComesBackUnmovedHidesNoDrop()
    {
        ChangesResult result = Run(Shifted.Alter(Day - 10, Day, Missed));

        Assert.AreEqual(-0.15, result.Changes.Single().Review.Size, 0.04);
        Assert.AreEqual(EquipmentEventKind.SensorBack, result.Equipment[^1].Kind);
    }

    [TestMethod]
    public void ARealSlowingIsStillFoundWhileASensorIsDown()
    {
        HomeHistory history =
            Shifted.Alter(Day, Days, Missed).Alter(100, Days, walk => walk with { SpeedMmS = walk.SpeedMmS - 120 });

        Change change = Run(history).Changes.Single();

        Assert.AreEqual(100, WalkSeries.DayOf(change.Review.Onset), 3);
        Assert.AreEqual(-0.12, change.Review.Size, 0.04);
    }

    private static Walk Missed(Walk walk) => walk with { AtMs = [0, 600, 1200, null] };

    private static ChangesResult Run(HomeHistory history) => ChangeAnalysis.Run(new Observations(history));

    private static void AssertOnly(EquipmentEventKind kind, HomeHistory history)
    {
        ChangesResult result = Run(history);
        Assert.IsEmpty(result.Changes);
        Assert.AreEqual(kind, result.Equipment.Single().Kind);
        Assert.AreEqual(Day, WalkSeries.DayOf(result.Equipment[0].Date), 1);
    }
}
