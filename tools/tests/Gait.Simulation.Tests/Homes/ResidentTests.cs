using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Simulation.Tests.Homes;

[TestClass]
internal sealed class ResidentTests
{
    private static readonly Simulator Flat = new(SampleHomes.Flat(), Seed: 3);

    [TestMethod]
    public void TheSeedDecidesEverything()
    {
        static string Day(Simulator simulator) => string.Concat(
            simulator.Reads(simulator.Live(new Resident(), days: 0.2))
                .Select(read => $"{read.UtcMs}{Convert.ToHexString(read.Bytes)}"));

        Assert.AreEqual(Day(Flat), Day(Flat));
        Assert.AreNotEqual(Day(Flat), Day(Flat with { Seed = 4 }));
    }

    [TestMethod]
    public void ReadsStreamInTimeOrder()
    {
        long[] times = [.. Flat.Reads(Flat.Live(new Resident(), days: 1_000_000)).Take(30_000).Select(read => read.UtcMs)];

        CollectionAssert.AreEqual(times.Order().ToArray(), times);
    }

    [TestMethod]
    public void HabitsGiveTheNumbersAskedFor()
    {
        Movement[] month = [.. Flat.Live(new Resident { WalksPerDay = 100 }, days: 30)];

        Assert.AreEqual(100, month.OfType<Pass>().Count() / 30.0, 10);
        Assert.AreEqual(2000, Flat.Live(new Resident { WalksPerDay = 2, MotionsPerDay = 2000 }, days: 30).Count() / 30.0, 200);
    }

    [TestMethod]
    public void WhoeverCrossesTheLineMustComeBackAcrossIt()
    {
        int[] directions = [.. Flat.Live(new Resident(), days: 10).OfType<Pass>().Select(pass => pass.Direction)];

        Assert.IsGreaterThan(300, directions.Length);
        Assert.IsTrue(directions.Zip(directions.Skip(1)).All(pair => pair.First == -pair.Second));
    }

    [TestMethod]
    public void SlowingShowsInPassesAndBetweenRooms()
    {
        Movement[] script = [.. Flat.Live(new Resident { SpeedCmS = day => day < 20 ? 100 : 50 }, days: 40)];
        long changeMs = Scripts.StartUtcMs + (20 * TimeSpan.MillisecondsPerDay);
        Firing[] firings = [.. Flat.Firings(script)];
        ILookup<bool, double> speeds = script.OfType<Pass>().ToLookup(pass => pass.UtcMs > changeMs, pass => pass.SpeedCmS);
        ILookup<bool, double> tripsMs = firings.Zip(firings.Skip(1))
            .Where(pair => pair.First.Sensor == "living" && pair.Second.Sensor == "kitchen")
            .ToLookup(pair => pair.First.UtcMs > changeMs, pair => (double)(pair.Second.UtcMs - pair.First.UtcMs));

        Assert.AreEqual(0.5, speeds[true].Mean() / speeds[false].Mean(), 0.03);
        Assert.AreEqual(2, tripsMs[true].Median() / tripsMs[false].Median(), 0.2);
    }

    [TestMethod]
    public void NightIsInTheHomesZone()
    {
        DateTimeZone zone = DateTimeZoneProviders.Tzdb["Asia/Tokyo"];
        Simulator tokyo = Flat with { Home = Flat.Home with { Zone = zone } };

        IEnumerable<Movement> script = tokyo.Live(new Resident(), days: 10);
        int[] hours = [.. script.Select(move => Instant.FromUnixTimeMilliseconds(move.UtcMs).InZone(zone).Hour)];

        Assert.IsLessThan(0.02, hours.Count(hour => hour < 5) / (double)hours.Length);
    }

    [TestMethod]
    public void AHomeWithoutSensorsStaysSilent()
    {
        var bare = new Simulator(new Home("bare", []), Seed: 1);

        Assert.IsEmpty(bare.Reads(bare.Live(new Resident(), days: 2)));
    }
}
