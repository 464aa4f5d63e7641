using Gait.Benchmarks.Firmware.Experiments;
using Gait.Model.Conditions;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Testing;
using GatewayFirmware.Health;
using MathNet.Numerics.Statistics;

namespace Gait.Firmware.Tests;

/// <summary>The line's faults under the simulator's noise. The device tests show each without noise.</summary>
[TestClass]
internal sealed class LineFaultTests
{
    [TestMethod]
    [DataRow(0, 20, false)]
    [DataRow(1, -15, true)]
    [DataRow(2, 30, false)]
    [DataRow(3, 25, true)]
    public void AKnockedSensorIsNamedWithinAWeekAndASlowingStillShows(int place, int moveCm, bool calibrated)
    {
        MoveOutcome outcome = new MoveTrial(Seed: place)
        {
            Place = place,
            MoveCm = moveCm,
            SlowingCmS = 10,
            Calibration = calibrated ? simulator => LineRun.Calibrated(simulator.Home) : null,
        }.Run();

        Assert.IsLessThanOrEqualTo(7, outcome.DaysToName ?? double.MaxValue);
        Assert.AreEqual(0, outcome.LevelErrorCmS, 3);
        Assert.IsLessThan(0.15, outcome.FlaggedShare);
    }

    [TestMethod]
    public void ASoundLineWhoseResidentSlowsIsNotCalledMoved() =>
        Assert.AreEqual(0, new MoveTrial(Seed: 5) { DaysBefore = 60, DaysAfter = 60, SlowingCmS = 20 }.Run().Namings);

    [TestMethod]
    public void TheUnflaggedMeanStaysRightUnderStopsPulsesAndCollisions()
    {
        LineFault[] faults =
        [
            new("a habit", 70, 10) { StopShare = 0.6, StopAtCm = 30, StopMs = 1500 },
            new("pulses", 90, 15) { Sensors = LineFault.Pulsing, IsWired = true },
            new("fast", 120, 15),
            new("longer OFF bursts", 120, 15) { Air = new RadioModel { OffCopies = 7 } },
            new("shorter OFF bursts", 100, 15) { Air = new RadioModel { Copies = 6, OffCopies = 5 } },
        ];
        foreach (LineFault fault in faults)
        {
            (LineRun run, Pass[] truth) = fault.Try(seed: 7, walks: 600);

            Assert.AreEqual(truth.Average(pass => pass.SpeedCmS), run.Trusted.Average(walk => walk.SpeedMmS / 10.0), 2, fault.Name);
            Assert.IsGreaterThan(600 * 0.75 * (1 - fault.StopShare), run.Trusted.Count, fault.Name);
        }
    }

    [TestMethod]
    public void NoSingleLostCopyMovesAnUnflaggedSpeedByOverATenth()
    {
        var simulator = Simulator.Ideal(SampleHomes.Line()) with { Air = RadioModel.Ideal with { Overlap = Overlap.DestroysAll } };
        List<Pass> truth = [new(Scripts.StartUtcMs, 80)];
        List<SerialRead> reads = [.. simulator.Reads(truth)];
        for (double cmS = 100; cmS < 215; cmS += 0.5)
        {
            int copies = simulator.Reads([new Pass(Scripts.StartUtcMs, cmS)]).Count();
            for (int lost = 0; lost < copies; lost++)
            {
                truth.Add(new Pass(truth[^1].UtcMs + 90_000, cmS));
                reads.AddRange(simulator.Reads([truth[^1]]).Where((_, copy) => copy != lost));
            }
        }

        var trusted = Accuracy.Of(truth, Accuracy.Measure(simulator.Home, reads)).Trusted.Caught;

        Assert.IsGreaterThan(truth.Count / 2, trusted.Count);
        Assert.AreEqual("", string.Join("; ", trusted
            .Where(pair => Math.Abs((pair.Found.SpeedMmS / 10.0 / pair.Truth.SpeedCmS) - 1) > 0.1)
            .Select(pair => $"{pair.Truth.SpeedCmS} read {pair.Found.SpeedMmS} from {string.Join(',', pair.Found.AtMs)}")));
    }

    [TestMethod]
    public void RadiosThatMakeTheMeanReadLowRaiseTheirAlerts()
    {
        static LineRun Under(RadioModel air) => new LineFault("", 120, 20) { Air = air }.Try(seed: 7, walks: 100).Run;

        Assert.IsEmpty(Under(new RadioModel()).Raised);
        LineRun nineCopies = Under(new RadioModel { Copies = 9 });
        Assert.IsTrue(nineCopies.HasRaised(AlertNames.BurstsCollide));
        Assert.IsFalse(nineCopies.HasRaised(AlertNames.LineSensorMissing));
        Assert.IsTrue(Under(new RadioModel { ExtraCopyChance = 0.5 }).HasRaised(AlertNames.WalksLeftOut));
        Assert.IsTrue(Under(new RadioModel { DropsRepeats = true }).HasRaised(AlertNames.RepeatsDropped));
    }

    [TestMethod]
    public void RealPeopleWalkingFreelyAreMeasuredWithoutBias()
    {
        List<double[]> people = TrackedWalk.Read(Repository.SharedData("juelich/uo-145-180-180.txt.gz"));
        TrackedWalk[] trusted = [.. TrackedWalk.Play(people, new Simulator(SampleHomes.Line(), Seed: 1)).Where(walk => walk.IsTrusted)];

        Assert.IsGreaterThan(0.85 * people.Count, trusted.Length);
        Assert.AreEqual(0, trusted.Average(walk => walk.ErrorCmS), 2);
        Assert.IsLessThan(7, trusted.Select(walk => walk.ErrorCmS).StandardDeviation());
    }

    [TestMethod]
    public void EveryAlertOfTheFirmwareHasItsWords()
    {
        foreach (AlertKind kind in Enum.GetValues<AlertKind>())
        {
            var alerts = new Alerts();
            alerts.AddIf(true, kind);

            Assert.AreNotEqual(Catalogue.UnknownAlert, Condition.Of(new Alert(alerts.NameOf(0))).Kind, kind.ToString());
        }
    }
}
