using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;
using Gait.Testing;
using GatewayFirmware.Tests.Support;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed class WiredAccuracyTests
{
    [TestMethod]
    public void InThePapersExperimentAWiredLineIsNoWorseThanX10() =>
        Compare(part => WiredTrial.OnPaperWalks(part, seeds: [1, 2], walksEach: 882));

    [TestMethod]
    public void OnRealTracksAWiredLineIsNoWorseThanX10() =>
        Compare(part => WiredTrial.OnTracks(part, seeds: [1, 2], Repository.SharedData("juelich")));

    [TestMethod]
    [DataRow("ekmc")]
    [DataRow("am312")]
    public void AWeekInASoundWiredHomeRaisesNoAlertAndInventsNoWalk(string part)
    {
        var flat = new Simulator(SampleHomes.WiredFlat(), Seed: 1) { Part = WiredPart.All.Single(known => known.Name == part) };
        Movement[] week = [.. flat.Live(new Resident(), days: 7)];

        LineRun run = LineRun.ByCapture(flat, week);
        Accuracy trusted = Accuracy.Of([.. week.OfType<Pass>()], run.Trusted);

        Assert.AreEqual("", string.Join(' ', run.Raised));
        Assert.AreEqual(0, trusted.Invented);
        Assert.IsGreaterThan(0.9, trusted.CaughtShare);
        Assert.AreEqual(0, trusted.Bias, 1.5);
    }

    [TestMethod]
    public void AnEdgeAllocatesNothing()
    {
        var home = new WiredRig();
        home.Rig.GoOffline();
        long Allocated(int pulses)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < pulses; i++)
            {
                home.Pulse(i % 2 == 0 ? 4 : WiredRig.Door, 40);
                home.Board.RunFor(40);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first batch names the journal's file, and the back-off grows until the attempts, which allocate, are minutes apart.
        home.Board.RunFor(3_600_000);
        Allocated(pulses: 50);

        Assert.AreEqual(0, Math.Min(Allocated(pulses: 100), Allocated(pulses: 100)));
    }

    private static void Compare(Func<WiredPart?, WiredTrial> run)
    {
        WiredTrial x10 = run(null);
        foreach (WiredPart part in WiredPart.All)
        {
            WiredTrial wired = run(part);
            Assert.IsGreaterThanOrEqualTo(0.97, wired.Caught, part.Name);
            Assert.IsGreaterThanOrEqualTo(x10.FastCaught, wired.FastCaught, part.Name);
            Assert.IsLessThanOrEqualTo(double.Hypot(x10.Bias, x10.Sd), double.Hypot(wired.Bias, wired.Sd), part.Name);
        }
    }
}
