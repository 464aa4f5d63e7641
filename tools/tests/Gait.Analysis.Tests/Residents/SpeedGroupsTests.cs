using Gait.Analysis.Residents;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using MathNet.Numerics.Distributions;

namespace Gait.Analysis.Tests.Residents;

[TestClass]
internal sealed class SpeedGroupsTests
{
    private const int WalksInDay = 20;

    private readonly Random _random = new(1);

    [TestMethod]
    public void TellsTwoPacesApart()
    {
        ResidentsResult result = Run(1200, _ => Speed(_random.NextDouble() < 0.4 ? 0.55 : 0.95));

        Assert.IsEmpty(result.Lacks);
        Assert.AreEqual(0.55, result.Residents[0].Overall!.P50, 0.02);
        Assert.AreEqual(0.95, result.Residents[1].Overall!.P50, 0.02);
        Assert.AreEqual(0.4 * 1200, result.Residents[0].Overall!.Walks, 50);
    }

    [TestMethod]
    public void RefusesOnePerson() => AssertRefused("one group", Run(1200, _ => Speed(0.8)));

    [TestMethod]
    public void RefusesOnePersonWithSkewedSpeeds() =>
        AssertRefused("one group", Run(2500, _ => LogNormal.Sample(_random, -0.4, 0.3)));

    [TestMethod]
    public void RefusesSimilarPaces() => AssertRefused("one group", Run(1200, _ => Speed(_random.NextDouble() < 0.5 ? 0.7 : 0.85)));

    [TestMethod]
    public void RefusesOnePersonWhoSlowed() => AssertRefused("one group", Run(1200, walk => Speed(walk < 700 ? 1 : 0.6)));

    [TestMethod]
    public void RefusesTheTwoDirections() => AssertRefused("two directions", Run(1200, walk => Speed(walk % 2 == 0 ? 1 : 0.6)));

    [TestMethod]
    public void RefusesAFewOddWalks() => AssertRefused("one group", Run(1200, walk => Speed(walk % 25 == 0 ? 1.5 : 0.7)));

    [TestMethod]
    public void RefusesEqualSpeeds() => AssertRefused("one group", Run(300, _ => 0.8));

    [TestMethod]
    public void SaysWhatItLacks()
    {
        AssertRefused("needs 100 walks", Run(40, _ => Speed(0.8)));
        AssertRefused("there are none", Run(0, _ => 0));
    }

    private static void AssertRefused(string reason, ResidentsResult result)
    {
        Assert.IsEmpty(result.Residents);
        Assert.Contains(reason, result.Lacks.Single());
    }

    private static ResidentsResult Run(int count, Func<int, double> speedOf)
    {
        IEnumerable<Walk> walks =
            from i in Enumerable.Range(0, count)
            let utcMs = Scripts.StartUtcMs + (i * LocalCalendar.DayMs / WalksInDay)
            select new Walk("e", i, utcMs, i % 2 == 0 ? 1 : -1, (int)(1000 * speedOf(i)), [], WalkFlag.None);
        return new HomeAnalyses(new HomeHistory(SampleHomes.Line(), [.. walks], [])).Residents;
    }

    private double Speed(double mean) => Normal.Sample(_random, mean, 0.1);
}
