using Gait.Analysis.Trajectories;
using MathNet.Numerics.Distributions;

namespace Gait.Analysis.Tests.Trajectories;

[TestClass]
internal sealed class DurationFitTests
{
    private readonly Random _random = new(1);

    [TestMethod]
    public void APoissonHasTheScoresWorkedOutByHand()
    {
        DurationFit fit = DurationFitter.Fit(DurationModel.Poisson, DurationBin.Of([0.6, 2.4, 3.2]));

        // Counts of 1, 2 and 3 at a rate of 2.
        double logLikelihood = (6 * Math.Log(2)) - 6 - Math.Log(12);
        Assert.AreEqual(2, fit.Lambda, 1e-9);
        Assert.AreEqual((-2 * logLikelihood) + 2, fit.Aic, 1e-9);
        Assert.AreEqual((-2 * logLikelihood) + Math.Log(3), fit.Bic, 1e-9);
    }

    [TestMethod]
    public void PlainWalksNeedNoMixture() => Assert.AreEqual(DurationModel.Poisson, Best(Draw(2000, 1, () => 0)).Model);

    [TestMethod]
    public void RecoversTwoPoissons()
    {
        DurationFit fit = Best(Draw(4000, 0.6, () => Poisson.Sample(_random, 18)));

        Assert.AreEqual(DurationModel.TwoPoisson, fit.Model);
        Assert.AreEqual(0.6, fit.Alpha, 0.03);
        Assert.AreEqual(7, fit.Lambda, 0.2);
        Assert.AreEqual(18, fit.Mu!.Value, 0.5);
    }

    [TestMethod]
    [DataRow(0.7)]
    [DataRow(0.35)]
    public void RecoversAPoissonAndANormal(double alpha)
    {
        DurationFit fit = Best(Draw(4000, alpha, () => Math.Abs(Normal.Sample(_random, 28, 9))));

        Assert.AreEqual(DurationModel.PoissonNormal, fit.Model);
        Assert.AreEqual(alpha, fit.Alpha, 0.03);
        Assert.AreEqual(7, fit.Lambda, 0.25);
        Assert.AreEqual(28, fit.Mu!.Value, 1);
        Assert.AreEqual(9, fit.Sigma!.Value, 1);
    }

    [TestMethod]
    public void ANarrowPeakIsTheWalksAndKeepsItsFractionOfASecond()
    {
        double[] durations =
            [.. Enumerable.Range(0, 300).Select(i => i % 4 == 0 ? 9 + (i / 10.0) : Normal.Sample(_random, 4.4, 0.05))];

        Assert.AreEqual(4.4, Duration(durations)!.Value, 0.02);
    }

    [TestMethod]
    [DataRow(12)]
    [DataRow(100)]
    public void TheIntervalHoldsTheTruthAboutNineteenTimesInTwenty(int trips)
    {
        double Trip() => _random.NextDouble() < 0.8 ? LogNormal.Sample(_random, Math.Log(8), 0.15) : Normal.Sample(_random, 30, 6);
        Estimate?[] weeks = [.. Enumerable.Range(0, 300).Select(_ => Duration([.. Enumerable.Range(0, trips).Select(_ => Trip())]))];

        Assert.IsInRange(0.9, 0.995, weeks.OfType<Estimate>().Average(week => week.Low <= 8 && 8 <= week.High ? 1 : 0));
    }

    [TestMethod]
    public void EqualWholeSecondsStillGetAnIntervalAndZerosGetNothing()
    {
        Estimate steady = Duration([.. Enumerable.Repeat(5.0, 20)])!;

        Assert.AreEqual(5, steady.Value, 1e-6);
        Assert.IsGreaterThan(0.3, steady.High - steady.Low);
        Assert.IsNull(Duration([.. Enumerable.Repeat(0.0, 20)]));
    }

    [TestMethod]
    public void TheHalvesTestIsWelchs()
    {
        // The halves differ by 3 with a standard error of sqrt(2/3): t = 3.674 on 4 degrees of freedom.
        Assert.AreEqual(0.0213, HalvesTest.Of([1, 2, 3, 4, 5, 6])!.P, 1e-4);
        Assert.IsNull(HalvesTest.Of([5, 5, 5, 5, 5, 5]));
    }

    private static Estimate? Duration(double[] durations) =>
        WalkDuration.Of(DurationFitter.Fit(DurationModel.PoissonNormal, DurationBin.Of(durations)), durations);

    private static DurationFit Best(double[] durations) =>
        Enum.GetValues<DurationModel>().Select(model => DurationFitter.Fit(model, DurationBin.Of(durations))).MinBy(fit => fit.Bic)!;

    private double[] Draw(int count, double alpha, Func<double> slower) =>
        [.. Enumerable.Range(0, count).Select(_ => _random.NextDouble() < alpha ? Poisson.Sample(_random, 7) : slower())];
}
