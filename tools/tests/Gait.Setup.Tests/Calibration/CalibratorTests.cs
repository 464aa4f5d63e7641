using Gait.Benchmarks.Installer.Experiments;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Setup.Calibration;
using Gait.Simulation.Homes;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Gait.Setup.Tests.Calibration;

[TestClass]
internal sealed class CalibratorTests
{
    [TestMethod]
    public void FifteenWalksEachWayLeaveATypicalBiasUnderOneAndAHalfCmS()
    {
        CalibrationTrial?[] trials = [.. Enumerable.Range(1, 21).Select(CalibrationTrial.Run)];

        Assert.IsGreaterThan(5, trials.Select(trial => Math.Abs(trial!.BiasBeforeCmS)).Median());
        Assert.IsLessThan(1.5, trials.Select(trial => Math.Abs(trial!.BiasAfterCmS)).Median());
    }

    [TestMethod]
    public void TheFactorIsEquation12OnARealSvd()
    {
        const double Rho = 0.6;
        CalibrationSet set = Noisy(seed: 1);
        PairedWalk[] back = [.. set.Pairs.Where(pair => pair.Walk.Direction < 0)];
        double[] Gaps(PairedWalk pair) =>
            [.. Enumerable.Range(0, 3).Select(i => (double)(pair.Walk.AtMs[2 - i] - pair.Walk.AtMs[3 - i])!)];
        double[] d = [.. Enumerable.Range(0, 3).Select(i => back.Average(pair => Gaps(pair)[i]))];
        double B(PairedWalk pair)
        {
            Matrix<double> b = Matrix<double>.Build.DenseOfColumnArrays([.. d.Select(gap => Rho * gap)], Gaps(pair))
                .Svd().VT.Transpose();
            return b[1, 1] / b[0, 1];
        }

        DirectionModel model = Calibrator.Calibrate([set], Rho)[0].Model.Return;

        Assert.AreSequenceEqual(d.Select(gap => (int)Math.Round(gap)).ToArray(), model.GapsMs);
        Assert.AreEqual(
            -Rho * back.Sum(pair => pair.TrueMmS * pair.TrueMmS) / back.Sum(pair => pair.TrueMmS * B(pair)), model.CMmS, delta: 1.5);
    }

    [TestMethod]
    public void TheFittedRhoServesTheLinesBetterThanAnyOther()
    {
        CalibrationSet[] sets = [Noisy(1), Noisy(2), Noisy(3)];
        static double Error(CalibratedLine[] lines) =>
            lines.Average(line => line.Set.Pairs.Average(pair => Math.Pow(LineFit.SpeedMmS(line.Model, pair) - pair.TrueMmS, 2)));

        double fitted = Error(Calibrator.Calibrate(sets));

        double[] others = [.. new[] { 0.05, 0.3, 0.75, 2, 10 }.Select(rho => Error(Calibrator.Calibrate(sets, rho)))];
        Assert.IsLessThanOrEqualTo(others.Min(), fitted);
        Assert.IsLessThan(others.Max(), fitted);
    }

    [TestMethod]
    public void AWalksOwnReferenceHasNoSayInItsHeldOutSpeed()
    {
        CalibrationSet set = Noisy(seed: 1);
        PairedWalk changed = set.Pairs[0] with { Reference = set.Pairs[0].Reference with { SpeedMmS = 2400 } };

        CalibratedLine before = Calibrator.Calibrate([set])[0];
        CalibratedLine after = Calibrator.Calibrate([set with { Pairs = [changed, .. set.Pairs.Skip(1)] }])[0];

        Assert.AreEqual(before.HeldOutMmS[0], after.HeldOutMmS[0]);
        Assert.AreNotEqual(before.HeldOutMmS[2], after.HeldOutMmS[2]);
    }

    [TestMethod]
    public void TheFirmwareGivesTheSpeedsThatTheFitPromised()
    {
        var simulator =
            new Simulator(SampleHomes.Line(), 4) { Sensors = new SensorModel { FiringProbability = 0.85 }, Air = RadioModel.Ideal };
        Pass[] passes = Passes(4);
        CalibratedLine line = Calibrator.Calibrate([SetOf(simulator, passes)], rho: 0.4)[0];

        Dictionary<long, Walk> published =
            RecordedWalks.Of(line.Home, simulator.Reads(passes)).ToDictionary(walk => walk.UtcMs!.Value);

        Assert.Contains(pair => !pair.IsComplete, line.Set.Pairs);
        foreach (PairedWalk pair in line.Set.Pairs)
        {
            Assert.AreEqual(LineFit.SpeedMmS(line.Model, pair), published[pair.Walk.UtcMs!.Value].SpeedMmS, delta: 1);
        }
    }

    private static Pass[] Passes(int seed) => [.. Scripts.BackAndForth(Scripts.Speeds(40, 90, 25, seed))];

    private static CalibrationSet Noisy(int seed) => SetOf(
        new Simulator(SampleHomes.Line(), seed) { Sensors = new SensorModel { FiringProbability = 1 }, Air = RadioModel.Ideal },
        Passes(seed));

    private static CalibrationSet SetOf(Simulator simulator, Pass[] passes) => CalibrationSet.Of(
        simulator.Home,
        [.. passes.Select((pass, row) => new ReferenceWalk(pass.UtcMs, pass.SpeedCmS * 10, row))],
        RecordedWalks.Of(simulator.Home, simulator.Reads(passes)),
        knownOffsetMs: 0,
        _ => { });
}
