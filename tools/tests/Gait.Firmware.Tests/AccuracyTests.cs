using Gait.Benchmarks.Firmware.Experiments;
using Gait.Data.Reading;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed class AccuracyTests
{
    [TestMethod]
    public void CollisionRepairMeetsItsTargetsWhereFirstCopyDatingDoesNot()
    {
        Accuracy repaired = Accuracy.OnAir(new RadioModel(), homes: 2, walksEach: 882);
        Accuracy firstCopy = Accuracy.OnAir(new RadioModel(), homes: 2, walksEach: 882, firstCopy: true);

        Assert.IsGreaterThanOrEqualTo(0.95, repaired.CaughtShare);
        Assert.IsLessThanOrEqualTo(7.5, repaired.Sd);
        Assert.AreEqual(0, repaired.FastBias, 4);
        Assert.AreEqual(0, repaired.Invented);
        Assert.IsLessThan(-10, firstCopy.FastBias);
    }

    [TestMethod]
    public void AResidentWhoSlowsByAFifthOverAYearReadsAFifthSlower()
    {
        var simulator = new Simulator(SampleHomes.Line(), Seed: 3);
        const int PerDay = 20;
        IEnumerable<double> speeds = Scripts.Speeds(365 * PerDay, 100, 10, seed: 3).Select((cmS, i) => cmS * (1 - (0.2 * i / (365 * PerDay))));
        Pass[] truth = [.. Scripts.BackAndForth(speeds, everyMs: 86_400_000 / PerDay)];

        var caught = Accuracy.Of(truth, Accuracy.Measure(simulator.Home, simulator.Reads(truth))).Caught;

        double trueRatio = caught.TakeLast(300).Average(pair => pair.Truth.SpeedCmS) / caught.Take(300).Average(pair => pair.Truth.SpeedCmS);
        double ratio = caught.TakeLast(300).Average(pair => pair.Found.SpeedMmS) / caught.Take(300).Average(pair => pair.Found.SpeedMmS);
        Assert.AreEqual(trueRatio, ratio, 0.01);
        Assert.AreEqual(0.8, ratio, 0.025);
    }

    [TestMethod]
    public void AWholeHomesTrafficInventsNoTrustedWalk()
    {
        Pass[] truth = [.. BusyHome.Live(10).OfType<Pass>()];
        List<Walk> walks = Accuracy.Measure(BusyHome.Simulator.Home, BusyHome.Reads(10));
        Accuracy trusted = Accuracy.Of(truth, [.. walks.Where(walk => (walk.Flags & (WalkFlag.Unsteady | WalkFlag.TimingUncertain)) == 0)]);

        Assert.AreEqual(0, trusted.Invented);
        Assert.IsGreaterThan(0.85, trusted.CaughtShare);
        Assert.AreEqual(0, trusted.Bias, 1.5);
    }

    [TestMethod]
    public void NineInTenClearPassesOfARealRecordingAreFound()
    {
        RecordedPasses passes = RecordedPasses.In(RecordedPasses.Adlmr, Directory.GetFiles(Repository.SharedData("casas-adlmr"), "*.txt"));

        Assert.AreEqual(30, passes.Clear);
        Assert.IsGreaterThanOrEqualTo(0.9 * passes.Clear, passes.Found);
    }

    [TestMethod]
    public void ThreeMonthsOfARealHomeReplayWhole()
    {
        Home home = HomeFile.Load(Repository.PathOf("docs/examples/casas-home2.json"));
        List<Firing> firings = [.. EventLog.Read(Repository.SharedData("casas-home2.txt.gz"), home, _ => { })];
        List<Firing> published = [];

        Replay.Firings(home with { Line = RecordedPasses.Home2.Line }, firings, message => published.AddRange(
            message.Topic.EndsWith("/events", StringComparison.Ordinal) ? Payloads.Events(message.Payload).Firings : []));

        Assert.IsGreaterThan(100_000, firings.Count);
        Assert.IsTrue(firings.SequenceEqual(published));
    }
}
