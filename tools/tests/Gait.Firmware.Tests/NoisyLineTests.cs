using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;

namespace Gait.Firmware.Tests;

/// <summary>False triggers, short stops and the paper's noise, on a few simulated lines. The benchmarks run many.</summary>
[TestClass]
internal sealed class NoisyLineTests
{
    [TestMethod]
    public void FalseTriggersInventFewWalksAndLeaveMostRealOnesUsable()
    {
        (TriggerTrial Trial, double LeastUsable)[] trials =
        [
            (new("a slow resident") { MeanCmS = 25 }, 0.95),
            (new("warm air", (triggers, _) => triggers.WarmAir(150)), 0.6),
            (new("gusts", (triggers, _) => triggers.WarmAir(40, share: 0.2)), 0.6),
            (new("echoes") { Sensors = new SensorModel { EchoChance = 0.9, EchoMs = (6500, 9000) } }, 0.6),
            (new("dips", (triggers, _) => triggers.SupplyDips(8, 40, 3)), 0.6),
            (new("ticking", (triggers, seed) => triggers.Ticking(seed % 4, 45)), 0.8),
        ];
        foreach ((TriggerTrial trial, double leastUsable) in trials)
        {
            TriggerOutcome outcome = trial.Run(seeds: [1, 2, 3, 4], days: 6);

            Assert.IsLessThanOrEqualTo(2, outcome.InventedPer100, trial.Name);
            Assert.IsGreaterThanOrEqualTo(leastUsable, outcome.UsableShare, trial.Name);
            Assert.AreEqual(0, outcome.MeanErrorsCmS.Average(), 3, trial.Name);
        }
    }

    [TestMethod]
    [DataRow(30, 500)]
    [DataRow(91, 700)]
    public void AShortHabitualStopLeavesTheMeanRight(int stopAtCm, int stopMs)
    {
        (LineRun run, Pass[] truth) =
            new LineFault("", 70, 10) { StopShare = 0.8, StopAtCm = stopAtCm, StopMs = stopMs }.Try(seed: 7, walks: 400);

        Assert.AreEqual(truth.Average(pass => pass.SpeedCmS), run.Trusted.Average(walk => walk.SpeedMmS / 10.0), 3);
        Assert.IsGreaterThan(250, run.Trusted.Count);
    }

    [TestMethod]
    public void AtThePapersNoiseSteadyPassesStayUsable()
    {
        Accuracy usable = Accuracy.Usable(SampleHomes.WiredLine(), noiseCm: 10, seeds: [1, 2, 3]);

        Assert.IsGreaterThanOrEqualTo(0.95, usable.CaughtShare);

        // This noise was chosen to give about the paper's spread.
        Assert.AreEqual(9.1, usable.Sd, 0.4);
    }
}
