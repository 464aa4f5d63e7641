using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Episodes;
using Gait.Analysis.Series;
using Gait.Simulation.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Gait.Analysis.Tests.Changes;

/// <summary>The recursions against the same algebra with the covariance matrix written out.</summary>
[TestClass]
internal sealed class RegressionTests
{
    private static readonly NoiseModel Model = new(new Wander(0.03, 0.9, Prior: 1), SeasonSd: 0.02);

    private static readonly RealisticSeries Gappy = new() { WalksPerDay = day => day is >= 20 and < 30 ? 0 : 4 };

    private static readonly DaySeries Series =
        DaySeries.OfSpeeds(ResidentDays.Of(new Observations(Gappy.Draw(70, seed: 1)).Line.Walks)
            .Select(day => day with { Setup = WalkSeries.DayOf(day.Date) / 45 }));

    [TestMethod]
    public void ASlopeAndASumAcrossARecalibrationAgreeWithTheDenseSolution()
    {
        Term line = Term.Line(Series, priorSd: 1);
        Term[] terms = [line, new([.. Series.Days.Select(_ => 1.0)], 10), Series.Offsets.Single()];
        Matrix<double> design = CreateMatrix.DenseOfColumnArrays(terms.Select(term => term.Values));
        Matrix<double> priors = CreateMatrix.DenseOfDiagonalArray([.. terms.Select(term => term.PriorSd * term.PriorSd)]);
        Matrix<double> noise = CreateMatrix.Dense(Series.Count, Series.Count, Covariance);
        Matrix<double> errors = ((design.Transpose() * noise.Inverse() * design) + priors.Inverse()).Inverse();
        Matrix<double> solve = errors * design.Transpose() * noise.Inverse();
        Vector<double> values = CreateVector.Dense([.. Series.Days.Select(day => day.Value)]);
        Vector<double> weights = CreateVector.Dense(Series.Count, i => i < 10 ? -0.1 : i >= Series.Count - 10 ? 0.1 : 0);
        Vector<double> corrected = weights - (weights.DotProduct(design.Column(2)) * solve.Row(2));
        Vector<double> leak = design.Transpose() * corrected - CreateVector.Dense([weights * design.Column(0), weights.Sum(), 0]);

        var regression = new Regression(Series, Model, [line]);

        Assert.AreEqual(solve.Row(0) * values, regression.Coefficient(0).Value, 1e-8);
        Assert.AreEqual(errors[0, 0], regression.Coefficient(0).Variance, 1e-8);
        Assert.AreEqual(corrected * values, regression.Sum([.. weights]).Value, 1e-8);
        Assert.AreEqual((corrected * noise * corrected) + (leak * priors * leak), regression.Sum([.. weights]).Variance, 1e-8);
    }

    [TestMethod]
    public void EveryCurveThatIsSearchedScoresAsItsOwnRegressionDoes()
    {
        Curve[] others = [new(CurveKind.Setback, 12, 20)];
        Term[] known = others[0].Terms(Series);
        double without = new Regression(Series, Model, known).LogLikelihood;

        Scored[] tried = [.. new CurveSearch(Series, Model).Try(others, _ => true)];

        Assert.HasCount(5, tried.DistinctBy(one => one.Curve.Kind).Select(one => one.Curve.Kind).Union([CurveKind.OpeningRecovery]));
        foreach (Scored one in tried)
        {
            var with = new Regression(Series, Model, [.. one.Curve.Terms(Series), .. known]);
            Assert.AreEqual(with.LogLikelihood - without, one.LogOdds + one.OddsAgainst, 0.01, one.ToString());
            Assert.AreEqual(with.Combination([.. one.Curve.Parts.Select(_ => 1.0)]).Value, one.Size, 0.001, one.ToString());
        }
    }

    private static double Covariance(int i, int j)
    {
        int apart = Math.Abs(Series[i].Number - Series[j].Number);
        double own = i == j ? Series.OwnVariances[i] + Model.Wander.DayVariance(Series[^1].Scatter) : 0;
        return own + (0.03 * 0.03 * Math.Pow(0.9, apart)) + (0.02 * 0.02 * Math.Cos(Math.Tau * apart / 365.25));
    }
}
