using Gait.Benchmarks.Firmware.Experiments;
using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using NodaTime;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed class ReplayTests
{
    private static readonly Home Home = SampleHomes.Line();

    [TestMethod]
    public void ARecordingThatJumpsYearsOrBackwardsKeepsItsTimesAndSpeeds()
    {
        long[] starts = [Scripts.StartUtcMs, Scripts.StartUtcMs + 500_000_000_000, Scripts.StartUtcMs - 3_600_000];

        List<Walk> walks = Walks(starts.SelectMany(start => Pass(start, 610)));

        CollectionAssert.AreEqual(starts, walks.Select(walk => walk.UtcMs).OfType<long>().ToArray());
        Assert.IsTrue(walks.TrueForAll(walk => walk.SpeedMmS == 1000));
    }

    [TestMethod]
    public void TheEpochFollowsTheRecording()
    {
        string epoch = Walks(Pass(Scripts.StartUtcMs, 610))[0].Epoch;

        Assert.AreEqual(epoch, Walks(Pass(Scripts.StartUtcMs, 610))[0].Epoch);
        Assert.AreNotEqual(epoch, Walks(Pass(Scripts.StartUtcMs + 1, 610))[0].Epoch);
    }

    [TestMethod]
    public void WalksFromALogInWholeSecondsAreFlagged()
    {
        List<Walk> walks = Walks(Enumerable.Range(0, 3).SelectMany(i => Pass(Scripts.StartUtcMs + (i * 60_000), 1000)));

        Assert.IsTrue(walks.TrueForAll(walk => walk.Flags.HasFlag(WalkFlag.TimingUncertain)));
        Assert.HasCount(3, walks);
    }

    [TestMethod]
    public void ARecordingFrom1970IsRefusedWithTheReason() =>
        Assert.Contains("1970-01-01", Assert.ThrowsExactly<BadInputException>(() => Walks(Pass(5000, 610))).Message);

    [TestMethod]
    [DataRow("UTC", 1320, 420)]
    [DataRow("America/Los_Angeles", 300, 900)]
    public void TheLedsNightCoversSummerAndWinter(string zone, int fromMinute, int untilMinute) => Assert.AreEqual(
        (fromMinute, untilMinute),
        DeviceSettings.UtcMinutes(new LocalTime(22, 0), new LocalTime(7, 0), DateTimeZoneProviders.Tzdb[zone], Instant.FromUtc(2026, 1, 1, 0, 0)));

    private static IEnumerable<Firing> Pass(long startUtcMs, int gapMs) =>
        Home.Sensors.Select((sensor, place) => new Firing(startUtcMs + (place * gapMs), sensor.Id));

    private static List<Walk> Walks(IEnumerable<Firing> firings) => Accuracy.WalksOf(publish => Replay.Firings(Home, firings, publish));
}
