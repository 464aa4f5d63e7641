using Gait.Analysis.Residents;
using MathNet.Numerics.Distributions;

namespace Gait.Analysis.Tests.Residents;

[TestClass]
internal sealed class GaussianMixtureTests
{
    [TestMethod]
    public void RecoversThreePlacesThroughMissingReadings()
    {
        var random = new Random(1);
        double[][] places = [[-80, -50], [-65, -70], [-50, -55]];
        float Read(double mean) => random.NextDouble() < 0.1 ? float.NaN : (float)Normal.Sample(random, mean, 3);
        float[][] points = [.. Enumerable.Range(0, 900).Select(i => places[i % 3].Select(Read).ToArray())];

        GaussianMixture best = GaussianMixture.Grow(points, leastSd: 1).Take(5).MinBy(mixture => mixture.Bic)!;

        Assert.HasCount(3, best.Components);
        foreach ((double[] place, Gaussian component) in places.Zip(best.Components.OrderBy(component => component.Means[0])))
        {
            Assert.AreEqual(place[0], component.Means[0], 0.7);
            Assert.AreEqual(place[1], component.Means[1], 0.7);
            Assert.AreEqual(3, component.Sds[0], 0.5);
            Assert.AreEqual(1 / 3.0, component.Weight, 0.03);
        }
    }

    [TestMethod]
    public void EqualReadingsAndAStationNeverHeardStayFinite()
    {
        float[][] points = [.. Enumerable.Range(0, 30).Select(_ => new[] { -60, float.NaN })];

        foreach (GaussianMixture mixture in GaussianMixture.Grow(points, leastSd: 1).Take(3))
        {
            Assert.IsTrue(double.IsFinite(mixture.Bic));
            Assert.IsTrue(double.IsFinite(mixture.LogDensity([-90, -70])));
        }
    }

    [TestMethod]
    public void WeightedPercentilesIgnoreWhatHasNoWeightAndCountHalvesAsHalves()
    {
        (double, double)[] whole = [.. Enumerable.Range(1, 10).Select(i => ((double)i, 1.0))];
        (double, double)[] halved = [.. whole.Concat(whole).Select(walk => (walk.Item1, 0.5)), (99, 0)];

        Assert.AreEqual(new WeightedSpeeds(10, 5.5, Math.Sqrt(82.5 / 9), 2.5, 5.5, 8.5), WeightedSpeeds.Of(whole));
        Assert.AreEqual(WeightedSpeeds.Of(whole), WeightedSpeeds.Of(halved));
        Assert.IsNull(WeightedSpeeds.Of(whole.Select(walk => (walk.Item1, 0.4))));
    }
}
