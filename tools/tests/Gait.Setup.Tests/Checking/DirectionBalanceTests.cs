using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Setup.Checking;
using Gait.Simulation.Homes;

namespace Gait.Setup.Tests.Checking;

[TestClass]
internal sealed class DirectionBalanceTests
{
    private static readonly Home Home = SampleHomes.Line();

    [TestMethod]
    public void AnEndSensorThatAnswersLateFailsAnUncalibratedLineAndIsSaidOfACalibratedOne()
    {
        Health health = HealthAfter([.. Enumerable.Repeat(90.0, 8)], lastSensorLateMs: 180);
        var way = new DirectionModel([610, 610, 610], 1000);
        Home calibrated = Home with { Line = Home.Line! with { Model = new LineModel(0.75, way, way) } };

        CheckResult result = DirectionBalance.Judge(Home, health).Single();
        CheckResult remark = DirectionBalance.Judge(calibrated, health).Single();

        Assert.IsFalse(result.Passed);
        Assert.StartsWith("0.82 m/s forward over 4 walks, and 0.98 m/s back over 4. The difference lasts", result.Detail);
        Assert.IsTrue(remark.Passed);
        Assert.Contains("The difference lasts", remark.Detail);
    }

    [TestMethod]
    public void ADifferenceThatThePacesSpreadExplainsPasses()
    {
        Assert.IsTrue(DirectionBalance.Judge(Home, HealthAfter([60, 80, 100, 120, 80, 90], 0)).Single().Passed);
        Assert.IsEmpty(DirectionBalance.Judge(Home, HealthAfter([60, 120], 0)));
    }

    private static Health HealthAfter(double[] speedsCmS, int lastSensorLateMs)
    {
        IEnumerable<Firing> firings = Simulator.Ideal(Home).Firings(Scripts.BackAndForth(speedsCmS, everyMs: 900_000))
            .Select(firing => firing.Sensor == "line4" ? firing with { UtcMs = firing.UtcMs + lastSensorLateMs } : firing);
        byte[] last = [];
        Replay.Firings(Home, firings, message => last = message.Topic.EndsWith("/health", StringComparison.Ordinal) ? message.Payload : last);
        return Payloads.Health(last);
    }
}
