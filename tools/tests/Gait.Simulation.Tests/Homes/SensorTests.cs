using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using MathNet.Numerics.Statistics;

namespace Gait.Simulation.Tests.Homes;

[TestClass]
internal sealed class SensorTests
{
    private static readonly Home Flat = SampleHomes.Flat();
    private static readonly Simulator Ideal = Simulator.Ideal(Flat);

    [TestMethod]
    public void APassFiresTheLineInItsOrder()
    {
        Assert.AreEqual("line1@0 line2@610 line3@1220 line4@1830", Fired(Ideal, new Pass(0, 100)));
        Assert.AreEqual("line4@0 line3@1220 line2@2440 line1@3660", Fired(Ideal, new Pass(0, 50, -1)));
    }

    [TestMethod]
    public void AStopDelaysTheSensorsBeyondIt() =>
        Assert.AreEqual("line1@0 line2@610 line3@4220 line4@4830", Fired(Ideal, new Pass(0, 100) { StopAtCm = 90, StopMs = 3000 }));

    [TestMethod]
    public void TurningBackFiresAgainOnlyAfterTheDeadTime()
    {
        var turn = new Pass(0, 100) { TurnAtCm = 90 };

        Assert.AreEqual("line1@0 line2@610", Fired(Ideal, turn));
        Assert.AreEqual("line1@0 line2@610 line2@13190 line1@13800", Fired(Ideal, turn with { StopMs = 12_000 }));
    }

    [TestMethod]
    public void SensorsFireWhereTheyReallyLook()
    {
        Simulator moved = Ideal with { Sensors = SensorModel.Ideal with { TruePositionsCm = [0, 65, 130, 196], ReachCm = 10 } };

        Assert.AreEqual("line1@-100 line2@550 line3@1200 line4@1860", Fired(moved, new Pass(0, 100)));
    }

    [TestMethod]
    public void NoiseAndMissesHaveTheSizesAskedFor()
    {
        Simulator noisy = Ideal with { Sensors = new SensorModel { ReachCm = 0 } };
        IEnumerable<Pass> passes = Enumerable.Range(0, 4000).Select(i => new Pass(20_000 + (i * 40_000L), 100));

        Firing[] second = [.. noisy.Firings(passes).Where(firing => firing.Sensor == "line2")];

        (double meanCm, double sdCm) = second.Select(firing => ((firing.UtcMs % 40_000) - 20_000) / 10.0).MeanStandardDeviation();
        Assert.AreEqual(0.937, second.Length / 4000.0, 0.012);
        Assert.AreEqual(61, meanCm, 0.3);
        Assert.AreEqual(6, sdCm, 0.25);
    }

    [TestMethod]
    public void OffFollowsTheLastMotionOnly()
    {
        Transmission[] sent = [.. new SensorModel().Sense(Flat, [new Motion(0, "kitchen"), new Motion(30_000, "kitchen")], seed: 1)];

        Assert.AreEqual("Motion Motion Still", string.Join(' ', sent.Select(burst => burst.Signal)));
        Assert.IsInRange(85_000, 115_000, sent[2].UtcMs);
        Assert.AreEqual(X10Code.Standard("D11", on: false), sent[2].Code);
    }

    [TestMethod]
    public void AnEmptyDayStillHasHeartbeatsDuskAndDawn()
    {
        var sensors = new SensorModel { SendsDuskAndDawn = true, LowBattery = ["door"] };

        Transmission[] sent = [.. sensors.Sense(Flat, [new IdleTime(0), new IdleTime(TimeSpan.MillisecondsPerDay)], seed: 1)];

        Assert.IsInRange(16, 24, sent.Count(burst => burst.Code == new X10Code(0xD9, 0x85, Security: true)));
        CollectionAssert.AreEqual(
            new[] { X10Code.Standard("D12", on: false), X10Code.Standard("D12", on: true) },
            sent.Where(burst => burst.Sensor == "kitchen").Select(burst => burst.Code).ToArray());
    }

    private static string Fired(Simulator simulator, Pass pass) =>
        string.Join(' ', simulator.Firings([pass]).Select(firing => $"{firing.Sensor}@{firing.UtcMs}"));
}
