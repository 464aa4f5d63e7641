using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;
using GatewayFirmware.Time;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed class HungBrokerTests
{
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void WalksAreRecordedThroughADayOfAHungBrokerAndFollowItsReturnWithinAnHour(bool answersFirst)
    {
        var resident = new Resident { WalksPerDay = 100, MotionsPerDay = 2350 };

        HungBroker[] days = [.. Enumerable.Range(1, 5).Select(seed => HungBroker.Run(seed, resident, answersFirst))];

        Assert.IsGreaterThan(400, days.Sum(day => day.Walks));
        Assert.IsGreaterThanOrEqualTo(0.95 * days.Sum(day => day.Walks), days.Sum(day => day.Recorded));
        Assert.IsLessThan(Millis.Hour, days.Max(day => day.DeliveryMs));
        Assert.AreEqual(answersFirst, days.All(day => day.Resets > 20));
    }
}
