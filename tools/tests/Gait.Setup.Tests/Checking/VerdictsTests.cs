using System.Text;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Setup.Checking;
using Gait.Simulation.Homes;

namespace Gait.Setup.Tests.Checking;

[TestClass]
internal sealed class VerdictsTests
{
    private const string Epoch = "9f3a01c2";

    private static readonly Home Home = SampleHomes.Line();
    private static readonly Health Well = new(Epoch)
    {
        UtcMs = Scripts.StartUtcMs,
        ClockState = "synced",
        RadioAgeS = 5,
        Walks = new StreamHealth(Next: 10, Backlog: 0, Lost: 0),
        SensorAgesS = Home.Sensors.ToDictionary(sensor => sensor.Id, _ => (long?)5),
    };

    private static readonly Walk Forward = new(Epoch, 10, Scripts.StartUtcMs, 1, 1000, [0, 610, 1220, 1830], WalkFlag.NotCalibrated);
    private static readonly Walk Return = Forward with { Seq = 11, Direction = -1 };

    [TestMethod]
    public void EachFaultFailsItsOwnCheck()
    {
        Assert.AreEqual("", Failures(Well, Forward, Return));
        Assert.AreEqual("clock", Failures(Well with { ClockState = "unset", UtcMs = null }, Forward, Return));
        Assert.AreEqual("clock", Failures(Well with { UtcMs = Well.UtcMs + (3650 * TimeSpan.MillisecondsPerDay) }, Forward, Return));
        Assert.AreEqual("clock", Failures(Well with { UtcMs = Well.UtcMs - TimeSpan.MillisecondsPerHour }, Forward, Return));
        Assert.AreEqual("receiver", Failures(Well with { RadioAgeS = null }, Forward, Return));
        Assert.AreEqual("alert low-battery", Failures(Well with { Alerts = [new Alert("low-battery", "line1")] }, Forward, Return));
        Assert.AreEqual("return walk", Failures(Well, Forward, Forward));
    }

    [TestMethod]
    public void ASensorMustHaveBeenHeardLately()
    {
        var ages = new Dictionary<string, long?>(Well.SensorAgesS) { ["line2"] = null, ["line3"] = CheckEvidence.RecentS + 1 };

        Assert.AreEqual("sensor line2, sensor line3", Failures(Well with { SensorAgesS = ages }, Forward, Return));
    }

    [TestMethod]
    public void OnlyANewSteadyWalkAtAnOrdinaryPaceCounts()
    {
        Assert.AreEqual("forward walk", Failures(Well, Forward with { Seq = 9 }, Return));
        Assert.AreEqual("forward walk", Failures(Well, Forward with { SpeedMmS = 2400 }, Return));
        Assert.AreEqual("forward walk", Failures(Well, Forward with { Flags = WalkFlag.TimingUncertain }, Return));
        Assert.AreEqual(
            "", Failures(Well, Forward with { Flags = WalkFlag.Unsteady }, Return, Forward, Forward with { SpeedMmS = 200 }));
    }

    [TestMethod]
    public void AWalkThatLacksASensorFailsAndNamesIt()
    {
        Walk lacking = Forward with { AtMs = [0, 610, null, 1830] };

        Assert.AreEqual("forward walk", Failures(Well, lacking, Return));
        Assert.Contains("line3 did not fire in its turn", TestWalk.Judge(Home, 1, lacking).Detail);
        Assert.AreEqual("", Failures(Well, lacking, Return, Forward));
    }

    [TestMethod]
    [DataRow("[21]", "[4,21]", false)]
    [DataRow("[21]", "[]", true)]
    [DataRow("[]", "[21]", true)]
    public void AWiredSensorThatRestsOnFailsThoughItIsHeard(string atStart, string atEnd, bool passes)
    {
        static Health With(string pins) =>
            Payloads.Health(Encoding.UTF8.GetBytes($$"""{"epoch":"{{Epoch}}","sensors":{"bath":5},"pinsOn":{{pins}}}"""));
        Home home = Home with { Sensors = [.. Home.Sensors, new Sensor("bath") { Pin = 21 }] };
        var evidence = new CheckEvidence(home, With(atStart), _ => { });

        evidence.See(With(atEnd));

        Assert.AreEqual(passes, Verdicts.Of(home, evidence, DateTimeOffset.UtcNow).Single(result => result.Name == "sensor bath").Passed);
    }

    private static string Failures(Health health, params Walk[] walks)
    {
        var evidence = new CheckEvidence(Home, health, _ => { });
        Array.ForEach(walks, evidence.See);

        // The settings' checksum is the firmware's to give, and is tested against the virtual board.
        IEnumerable<CheckResult> results = Verdicts.Of(Home, evidence, DateTimeOffset.FromUnixTimeMilliseconds(Scripts.StartUtcMs));
        return string.Join(", ", results.Where(result => !result.Passed && result.Name != "settings").Select(result => result.Name));
    }
}
