using MathNet.Numerics.Distributions;

namespace Gait.Analysis.Series;

/// <summary>
/// The noise models, each weighted by how well it explains a home's days. A figure is averaged over them, so its interval
/// allows for the noise itself being uncertain.
/// </summary>
internal sealed class HomeNoise
{
    private const double LeastWeight = 0.003;
    private const double SlopeSd = 0.1;

    /// <summary>A step was put where it fitted best, so it must fit this many times better than none to be believed.</summary>
    private const double OddsAgainstStep = 50;

    private const double OddsAgainstSlope = 8;

    private readonly (NoiseModel Model, double Weight)[] _models;

    /// <param name="series">The days.</param>
    /// <param name="changes">How the level may have changed. Such a change, like a steady slope, is not learned as wander.</param>
    public HomeNoise(DaySeries series, Term[] changes)
    {
        Term[] terms = [.. changes, Term.Line(series, SlopeSd)];
        double[] logs = [.. NoiseModel.All.Select(one => Math.Log(one.Prior) + LogLikelihood(one.Model))];
        double total = Logs.Sum(logs);
        _models = [.. NoiseModel.All.Select((one, i) => (one.Model, Math.Exp(logs[i] - total))).Where(one => one.Item2 > LeastWeight)];
        double kept = _models.Sum(one => one.Weight);
        _models = [.. _models.Select(one => (one.Model, one.Weight / kept)).OrderBy(one => one.Model.SlowVariance)];

        // The likelihood without a term is that with it, times its density at zero after the fit over that before (Savage-Dickey).
        double LogLikelihood(NoiseModel model)
        {
            var fit = new Regression(series, model, terms);
            double log = fit.LogLikelihood;
            for (int i = 0; i < terms.Length; i++)
            {
                Fitted size = fit.Coefficient(i);
                double withoutIt = Normal.PDF(size.Value, Math.Sqrt(size.Variance), 0) / Normal.PDF(0, terms[i].PriorSd, 0);
                log += Math.Log(1 + (withoutIt * (i < changes.Length ? OddsAgainstStep : OddsAgainstSlope)));
            }

            return log;
        }
    }

    public double WanderSd => Math.Sqrt(_models.Sum(one => one.Weight * one.Model.Wander.Variance));

    /// <summary>A few models that stand for all, evenly spaced from the calmest to the most restless.</summary>
    public IEnumerable<(NoiseModel Model, double Weight)> Sample(int count) => Enumerable.Range(0, count)
        .Select(i => ModelAt((i + 0.5) / count))
        .CountBy(model => model)
        .Select(same => (same.Key, (double)same.Value / count));

    /// <summary>The model below which this share of the weight lies, counted from the calmest.</summary>
    public NoiseModel ModelAt(double share)
    {
        double sum = 0;
        return _models.First(one => (sum += one.Weight) >= share).Model;
    }

    /// <summary>The change in a year, along one straight line.</summary>
    public Fitted Slope(DaySeries series)
    {
        // A month's steep recovery is a legitimate slope, so next to nothing is assumed of its size.
        return Fit(series, [Term.Line(series, priorSd: 10)])([1]);
    }

    /// <summary>Fits the terms once, and returns a function that gives any weighted sum of their coefficients.</summary>
    public Func<double[], Fitted> Fit(DaySeries series, Term[] terms)
    {
        Dictionary<NoiseModel, Regression> fits = _models.ToDictionary(one => one.Model, one => new Regression(series, one.Model, terms));
        return weights => Average(model => fits[model].Combination(weights));
    }

    /// <summary>A weighted sum of the days, free of the equipment's offsets. Those are fitted beside a slope and the changes.</summary>
    public Fitted Sum(DaySeries series, double[] weights, Term[] changes)
    {
        Term[] terms = [Term.Line(series, SlopeSd), .. changes];
        return Average(model => new Regression(series, model, terms).Sum(weights));
    }

    /// <summary>The weighted mean of the days from <paramref name="first"/> on, as they were measured.</summary>
    public Fitted Mean(DaySeries series, int first, double[] weights)
    {
        double total = weights.Sum();
        return new Fitted(
            weights.Select((weight, i) => weight * series[first + i].Value).Sum() / total,
            _models.Sum(one => one.Weight * one.Model.VarianceOf(series, first, weights)) / (total * total));
    }

    private Fitted Average(Func<NoiseModel, Fitted> fit)
    {
        (Fitted Fit, double Weight)[] fits = Array.ConvertAll(_models, one => (fit(one.Model), one.Weight));
        double mean = fits.Sum(one => one.Weight * one.Fit.Value);
        return new Fitted(mean, fits.Sum(one => one.Weight * (one.Fit.Variance + Math.Pow(one.Fit.Value - mean, 2))));
    }
}
