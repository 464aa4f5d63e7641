using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
public class TimeFallbackTests
{
    [TestMethod]
    [DataRow("ntp.home", "ntp.home ")]
    [DataRow("broker", "ntp.home broker ")]
    [DataRow("router", "ntp.home broker router ")]
    public void TheServersAreAskedInTurnAndAWaitingWalkGetsItsTime(string answering, string asked)
    {
        Rig rig = Blocked(answering, out TimeServers servers);
        long walkMs = rig.NowMs;
        rig.Walk();
        rig.Board.RunFor(Millis.Minute);

        Assert.AreEqual(asked, servers.Asked);
        ExpectWithin(110, walkMs + servers.OffsetMs, rig.Inbox.Only("walk").Number("t"));
    }

    [TestMethod]
    [DataRow("E4 02", 2026, false)]
    [DataRow("24 00", 2026, false)]
    [DataRow("24 10", 2026, false)]
    [DataRow("23 02", 2026, false)]
    [DataRow("24 02", 2019, false)]
    [DataRow("24 02", 2026, true)]
    public void AnAnswerThatIsNotSoundSetsNothing(string head, int year, bool answersAnotherRequest)
    {
        Rig rig = Blocked("router", out TimeServers servers);
        servers.Head = head;
        servers.OffsetMs += (year - 2026) * 365 * Millis.Day;
        servers.AnswersAnotherRequest = answersAnotherRequest;

        rig.Board.RunFor(6 * Millis.Minute);

        rig.Health().Expect("'state':'unset'");
        Assert.AreEqual("ntp.home broker router ntp.home broker router ", servers.Asked);
        Assert.AreEqual(12, servers.Restarts);
    }

    [TestMethod]
    public void TheClockIsCorrectedEveryFewHoursEvenAfter2036()
    {
        Rig rig = Blocked("broker", out TimeServers servers);
        servers.OffsetMs += 12 * 365 * Millis.Day;
        rig.Board.RunFor(Millis.Minute);

        servers.OffsetMs += 700;
        rig.Board.RunFor(4 * Millis.Hour);

        ExpectWithin(110, rig.NowMs + servers.OffsetMs, rig.Board.Clock.UtcMs);
        Assert.AreEqual("ntp.home broker ntp.home broker ", servers.Asked);
    }

    [TestMethod]
    public void ARouterWhoseTimeIsWrongDoesNotSpoilAClockThatIsSet()
    {
        Rig rig = Blocked("router", out TimeServers servers);
        rig.Board.Clock.UtcMs = Rig.StartUtcMs + rig.NowMs;
        servers.OffsetMs += Millis.Hour;

        rig.Board.RunFor(4 * Millis.Hour);

        Assert.AreEqual("ntp.home broker router ", servers.Asked);
        ExpectWithin(0, Rig.StartUtcMs + rig.NowMs, rig.Board.Clock.UtcMs);
    }

    [TestMethod]
    public void NobodyElseIsAskedWhileThePublicServersAnswer()
    {
        Rig rig = Blocked("router", out TimeServers servers);
        for (int hour = 0; hour < 5; hour++)
        {
            rig.Board.Clock.UtcMs = Rig.StartUtcMs + rig.NowMs + (30 * hour);
            rig.Board.RunFor(Millis.Hour);
        }

        Assert.AreEqual("", servers.Asked);
    }

    private static Rig Blocked(string answering, out TimeServers servers)
    {
        var rig = new Rig(Rig.EvenLine + "host=broker\ntimeServer=ntp.home\n", clockIsSet: false);
        servers = new TimeServers(rig.Board.Clock, answering);
        rig.Board.TimeLink = servers;
        rig.PowerCycle();
        return rig;
    }

    private static void ExpectWithin(int toleranceMs, long expectedMs, long actualMs) =>
        Assert.IsTrue(actualMs - expectedMs <= toleranceMs && expectedMs - actualMs <= toleranceMs, (actualMs - expectedMs).ToString());
}
