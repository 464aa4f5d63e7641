using Gait.Analysis.Common;
using Gait.Analysis.Tests.Common;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Analysis.Tests.Line;

/// <summary>A resident walks at 0.80 m/s on average, and something happens to the line on day 30.</summary>
[TestClass]
internal sealed class EquipmentTests
{
    private const int Day = 30;
    private const int Days = 60;

    private static readonly Home Taped = SampleHomes.Line();
    private static readonly long[] ChangedOnTheDay = [WalkSeries.StartOfDayUtcMs(Day)];

    [TestMethod]
    public void TheStoredSpeedIsNotWhatCounts()
    {
        HomeHistory history = Walks(_ => (61, 61, false)).Alter(Day, Days, walk => walk with { SpeedMmS = walk.SpeedMmS - 150 });

        AssertMeans(history, 0.8, 0.8, setups: 1);
    }

    [TestMethod]
    public void ACalibrationAppliesBackOverTheUnmovedLine()
    {
        HomeHistory history = Walks(day => (56, day < Day ? 61 : 56, day >= Day)) with { Home = Calibrated(56) };

        AssertMeans(history, 0.8, 0.8, setups: 1);
        Assert.IsTrue(new Observations(history).Line.Events.Single() is { Kind: EquipmentEventKind.Recalibrated, KeepsLevel: true });
    }

    [TestMethod]
    public void ACalibrationCountsBeforeTheGatewayHasIt() =>
        AssertMeans(Walks(_ => (56, 61, false)) with { Home = Calibrated(56) }, 0.8, 0.8, setups: 1);

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AnOutdatedHomeFileOrNoneUndoesNoCalibration(bool hasFile) => AssertMeans(
        Walks(day => (56, day < Day ? 61 : 56, day >= Day)) with { Home = hasFile ? Taped : new Home("h001", []) }, 0.8, 0.8, setups: 1);

    [TestMethod]
    public void AFewWalksFromATableBeginNoNewSetup()
    {
        HomeHistory history = Walks(_ => (56, 61, false)).Alter(0, Days, walk =>
            walk.Seq % 400 == 399 ? walk with { AtMs = [], Flags = WalkFlag.None } : walk);

        AssertMeans(history with { Home = Calibrated(56) }, 0.8, 0.8, setups: 1);
    }

    [TestMethod]
    public void ASlowingOnTheDayOfACalibrationIsKept()
    {
        HomeHistory history = Walks(day => (56, day < Day ? 61 : 56, day >= Day), laterMS: 0.65) with { Home = Calibrated(56) };

        AssertMeans(history, 0.8, 0.65, setups: 1);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ALineThatIsPutUpAgainWithShorterGapsIsNotCarriedBack(bool calibrated)
    {
        Home home = calibrated ? Calibrated(50) : Taped with { Line = Taped.Line! with { PositionsCm = [0, 50, 100, 150] } };
        HomeHistory history = Walks(day => day < Day ? (61, 61, false) : (50, 50, calibrated));

        AssertMeans(history with { Home = home, LineChangesUtcMs = ChangedOnTheDay }, 0.8, 0.8, setups: 2);
    }

    [TestMethod]
    public void WalksWithoutTimesKeepTheirSpeedsAndNothingBridgesThem()
    {
        HomeHistory history = Walks(day => (56, day < Day ? 61 : 56, day >= Day)).Alter(0, Days, walk => walk with { AtMs = [] });

        AssertMeans(history with { Home = Calibrated(56) }, 0.8 * 61 / 56, 0.8, setups: 2);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void TheOtherSensorsCarryTheLevelAcrossADeadOne(int dead)
    {
        HomeHistory history = Walks(_ => (61, 61, false), laterMS: 0.65)
            .Alter(Day, Days, walk => walk with { AtMs = [.. walk.AtMs.Select((ms, place) => place == dead ? null : ms)] });

        AssertMeans(history, 0.8, 0.65, setups: 1);
        EquipmentEvent failure = new Observations(history).Line.Events.Single();
        Assert.AreEqual((EquipmentEventKind.SensorFailed, $"line{dead + 1}", Day), (failure.Kind, failure.Sensor, WalkSeries.DayOf(failure.Date)));
    }

    [TestMethod]
    public void ALineOfThreeIsMeasuredToo()
    {
        Home three = Taped with { Line = new SensorLine([.. Taped.Line!.Sensors.Take(3)], [0, 61, 122]) };
        HomeHistory history = Walks(_ => (61, 61, false), laterMS: 0.65).Alter(0, Days, walk => walk with { AtMs = [.. walk.AtMs.Take(3)] });

        AssertMeans(history with { Home = three }, 0.8, 0.65, setups: 1);
    }

    private static Home Calibrated(int gapCm)
    {
        var way = new DirectionModel([10 * gapCm, 10 * gapCm, 10 * gapCm], CMmS: 1000);
        return Taped with { Line = Taped.Line! with { Model = new LineModel(0.75, way, way) } };
    }

    // For each day: the true gap, the gap that the gateway goes by, and whether that is a calibration's.
    private static HomeHistory Walks(Func<int, (double TrueCm, double ToldCm, bool Calibrated)> lineOn, double laterMS = 0.8)
    {
        var random = new SeededRandom(1, "equipment");
        Walk One(int day, int index)
        {
            (double trueCm, double toldCm, bool calibrated) = lineOn(day);
            double cmS = 100 * (day < Day ? 0.8 : laterMS) * (0.85 + (0.3 * index / 19));
            int direction = index % 2 == 0 ? 1 : -1;
            int?[] atMs = [.. Enumerable.Range(0, 4).Select(place =>
                (int?)(1000 * (((direction > 0 ? place : 3 - place) * trueCm) + random.Gaussian(0, 3)) / cmS))];
            int speedMmS = (int)(30_000 * toldCm / (atMs.Max() - atMs.Min()))!;
            return new Walk("e", (20 * day) + index, Histories.At(day, 8 + (index / 2.0)), direction, speedMmS, atMs, calibrated ? 0 : WalkFlag.NotCalibrated);
        }

        return new HomeHistory(Taped, [.. Enumerable.Range(0, Days * 20).Select(i => One(i / 20, i % 20))], []);
    }

    private static void AssertMeans(HomeHistory history, double before, double after, int setups)
    {
        IReadOnlyList<MeasuredWalk> walks = new Observations(history).Line.Walks;

        Assert.AreEqual(before, walks.Where(walk => WalkSeries.DayOf(walk.Walk.Date) < Day).Average(walk => walk.Walk.Speed), 0.01);
        Assert.AreEqual(after, walks.Where(walk => WalkSeries.DayOf(walk.Walk.Date) >= Day).Average(walk => walk.Walk.Speed), 0.01);
        Assert.HasCount(setups, walks.DistinctBy(walk => walk.Scale));
    }
}
