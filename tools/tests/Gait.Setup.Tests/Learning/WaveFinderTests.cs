using Gait.Gateway.Replaying;
using Gait.Setup.Learning;

namespace Gait.Setup.Tests.Learning;

[TestClass]
internal sealed class WaveFinderTests
{
    [TestMethod]
    [DataRow("C9", "10 20 30 40", true, DisplayName = "waving")]
    [DataRow("C9", "10 20 40 50", true, DisplayName = "one burst lost")]
    [DataRow("C9", "10 20 30", false, DisplayName = "passing through")]
    [DataRow("C9", "10 30 50 70 90", false, DisplayName = "now and then")]
    [DataRow("C9", "-5 5 15 25 35 45", false, DisplayName = "busy since before the turn")]
    [DataRow("D9", "-5 5 15 25", true, DisplayName = "busy, but expected")]
    [DataRow("B9", "10 20 30 40", false, DisplayName = "part of the line")]
    public void OnlyASensorSingledOutInItsTurnIsNamed(string address, string seconds, bool named)
    {
        HeardBurst[] bursts =
        [
            .. seconds.Split(' ').Select(second => new HeardBurst(long.Parse(second, null) * 1000, address, "on", 5)),
        ];
        var finder = new WaveFinder(["B9"]);
        Array.ForEach([.. bursts.Where(burst => burst.AtMs < 0)], finder.Overhear);
        finder.NextTurn();

        Assert.AreEqual(named, bursts.Where(burst => burst.AtMs >= 0).Any(burst => finder.Hear(burst, expected: "D9") is not null));
    }
}
