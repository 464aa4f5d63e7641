using Gait.Benchmarks.Installer.Experiments;
using Gait.Gateway.Replaying;
using Gait.Setup.Learning;

namespace Gait.Setup.Tests.Learning;

[TestClass]
internal sealed class LineFinderTests
{
    private static readonly double[] Even = [0, 61, 122, 183];
    private static readonly string?[] Unknown = new string?[4];

    [TestMethod]
    public void LearnIsRightInAtLeast99Of100SimulatedHomes()
    {
        int[] missed = [.. Enumerable.Range(1, 100).Where(seed => LearnTrial.Run(seed).Line != TrialOutcome.Right)];

        Assert.IsLessThanOrEqualTo(1, missed.Length, $"seeds {string.Join(' ', missed)}");
    }

    [TestMethod]
    public void TheFirstWalkGoesForwardUnlessUnevenSpacingSaysOtherwise()
    {
        Assert.AreEqual("D1 C1 B1 A1", Find(Even, Unknown, ("A1", 183), ("B1", 122), ("C1", 61), ("D1", 0)).Best!.ToString());
        Assert.AreEqual(
            "A1 B1 C1 D1", Find([0, 40, 120, 270], Unknown, ("A1", 270), ("B1", 230), ("C1", 150), ("D1", 0)).Best!.ToString());
    }

    [TestMethod]
    public void AStrayPulseBeforeTheFirstWalkDoesNotTurnAWiredLineRound()
    {
        string[] pins = ["GPIO4", "GPIO13", "GPIO18", "GPIO19"];
        var finder = new LineFinder(Even, new KnownAddresses(Unknown, new Dictionary<string, string>()), isWired: true);
        finder.Hear(new HeardBurst(10_000, "GPIO13", "on", 1));
        for (int step = 0; step < 24; step++)
        {
            (int walk, int rank) = Math.DivRem(step, 4);
            finder.Hear(new HeardBurst((20_000 * (walk + 1)) + (610 * rank), pins[walk % 2 == 0 ? rank : 3 - rank], "on", 1));
        }

        Assert.AreEqual((null, string.Join(' ', pins)), Summary(finder.Find()));
    }

    [TestMethod]
    public void FiveSensorsInStepAreATieThatOnlyTheHomeFileBreaks()
    {
        (string, double)[] five = [("B9", 0), ("B11", 61), ("B13", 122), ("B15", 183), ("C9", 244)];

        Assert.Contains("both", Find(Even, Unknown, five).Doubt!);
        Assert.AreEqual((null, "B9 B11 B13 B15"), Summary(Find(Even, ["B9", "B11", "B13", "B15"], five)));
    }

    [TestMethod]
    public void ARoomSensorDownTheHallDoesNotStandInForADeadSensor() =>
        Assert.IsNotNull(Find(Even, Unknown, ("B9", 0), ("B11", 61), ("B13", 122), ("C9", 350)).Doubt);

    [TestMethod]
    public void ASensorThatHasResetIsFoundAndPointedOut()
    {
        LineFinding finding = Find(Even, ["B9", "B11", "B13", "B15"], ("B9", 0), ("A1", 61), ("B13", 122), ("B15", 183));

        Assert.AreEqual((null, "B9 A1 B13 B15"), Summary(finding));
        Assert.Contains("A1 takes the place of B11", finding.Caution!);
    }

    [TestMethod]
    [DataRow(1038, true)]
    [DataRow(1209, true)]
    [DataRow(1248, false)]
    [DataRow(1284, false)]
    [DataRow(1291, false)]
    [DataRow(1329, false)]
    public void ADeadSensorIsNotReplacedInSilence(int seed, bool addressesKnown)
    {
        LearnTrial trial = LearnTrial.WithADeadSensor(seed, addressesKnown);

        Assert.IsTrue(trial.Line == TrialOutcome.Refused || trial.Warned);
    }

    [TestMethod]
    public void OneSignIsAWarningAndTwoAreARefusal()
    {
        LineFinder finder = Walked(Even, ["B9", "B11", "B13", "B15"], ("B9", 0), ("B11", 61), ("B13", 122), ("K9", 183));
        Assert.Contains("K9 (kitchen's) takes the place of B15", finder.Find().Caution!);

        finder.Hear(new HeardBurst(12_000, "K9", "on", 5));

        Assert.Contains("K9 also fires out of step", finder.Find().Doubt!);
    }

    [TestMethod]
    public void ARoomsAddressIsPointedOutEvenWhereTheFileGivesTheLineNone() =>
        Assert.Contains("K9 is kitchen's", Find(Even, Unknown, ("B9", 0), ("B11", 61), ("B13", 122), ("K9", 183)).Caution!);

    [TestMethod]
    public void ASensorThatKeepsFiringAfterTheWalksIsPointedOut()
    {
        LineFinder finder = Walked(Even, Unknown, ("B9", 0), ("B11", 61), ("B13", 122), ("B15", 183));
        Assert.IsNull(finder.Find().Caution);

        finder.Hear(new HeardBurst(200_000, "B15", "on", 5));
        finder.Hear(new HeardBurst(230_000, "B15", "on", 5));

        Assert.Contains("B15 also fires when nobody walks", finder.Find().Caution!);
    }

    [TestMethod]
    [DataRow(2003)]
    [DataRow(2212)]
    public void WalksThatOnlyTwoSensorsSawStillCountAndSetTheDirection(int seed) =>
        Assert.AreEqual(TrialOutcome.Right, LearnTrial.Run(seed).Line);

    [TestMethod]
    public void SilenceAndSharedAddressesEachGetTheirCure()
    {
        Assert.Contains("heard nothing", Find(Even, Unknown).Doubt!);
        Assert.Contains("motion came from: A1 B9", Find(Even, Unknown, ("B9", 0), ("A1", 61)).Doubt!);
    }

    private static (string?, string) Summary(LineFinding finding) => (finding.Doubt, $"{finding.Best}");

    private static LineFinding Find(double[] positionsCm, string?[] expected, params (string Address, double Cm)[] sensors) =>
        Walked(positionsCm, expected, sensors).Find();

    /// <summary>Three walks each way at 1 m/s, the first towards greater positions.</summary>
    private static LineFinder Walked(double[] positionsCm, string?[] expected, params (string Address, double Cm)[] sensors)
    {
        var rooms = new Dictionary<string, string> { ["K9"] = "kitchen" };
        var finder = new LineFinder(positionsCm, new KnownAddresses(expected, rooms));
        for (int walk = 0; walk < 6; walk++)
        {
            foreach ((string address, double cm) in sensors)
            {
                finder.Hear(new HeardBurst((walk * 30_000) + (long)(10 * (walk % 2 == 0 ? cm : -cm)), address, "on", 5));
            }
        }

        return finder;
    }
}
