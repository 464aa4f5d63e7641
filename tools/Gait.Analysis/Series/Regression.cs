using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Simd = System.Numerics.Vector;
using SimdVector = System.Numerics.Vector<double>;

namespace Gait.Analysis.Series;

/// <summary>
/// Generalised least squares under one noise model. Beside the given terms it fits the level, the equipment's offsets and the
/// yearly rhythm. A Kalman filter for the wander turns correlated days into independent ones, so the cost is linear in the days.
/// </summary>
internal sealed class Regression
{
    private const double LevelSd = 10;

    private readonly DaySeries _series;
    private readonly NoiseModel _model;
    private readonly (double Decay, double Gain, double InverseSd)[] _filter;
    private readonly Term[] _terms;
    private readonly double[][] _whitened;
    private readonly double[] _values;
    private readonly Cholesky<double> _precision;
    private readonly Vector<double> _coefficients;
    private readonly int _firstOffset;

    public Regression(DaySeries series, NoiseModel model, IReadOnlyList<Term> terms)
    {
        (_series, _model, _firstOffset) = (series, model, terms.Count + 1);
        Term[] season = model.SeasonSd > 0 ? [new(series.Year.Cosine, model.SeasonSd), new(series.Year.Sine, model.SeasonSd)] : [];
        _terms = [.. terms, new Term([.. Enumerable.Repeat(1.0, series.Count)], LevelSd), .. series.Offsets, .. season];
        _filter = Filter(series, model.Wander);
        _whitened = Array.ConvertAll(_terms, term => Whiten(term.Values));
        _values = Whiten(Array.ConvertAll(series.Days, day => day.Value));

        Matrix<double> precision = CreateMatrix.Dense<double>(_terms.Length, _terms.Length);
        for (int i = 0; i < _terms.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                precision[i, j] = precision[j, i] = Dot(_whitened[i], _whitened[j]) + (i == j ? Math.Pow(_terms[i].PriorSd, -2) : 0);
            }
        }

        _precision = precision.Cholesky();
        Vector<double> products = WithEachTerm(_values);
        _coefficients = _precision.Solve(products);
        double squares = Dot(_values, _values) - products.DotProduct(_coefficients);
        LogLikelihood = _filter.Sum(day => Math.Log(day.InverseSd)) - _terms.Sum(term => Math.Log(term.PriorSd))
            - ((_precision.DeterminantLn + squares) / 2);
    }

    /// <summary>With every coefficient integrated out, and without the constant.</summary>
    public double LogLikelihood { get; }

    public Fitted Coefficient(int term)
    {
        Vector<double> unit = CreateVector.Dense(_terms.Length, i => i == term ? 1.0 : 0);
        return new Fitted(_coefficients[term], _precision.Solve(unit)[term]);
    }

    /// <summary>What the days say of one more term, given from day <paramref name="first"/> on and zero before it.</summary>
    public Contrast Try(double[] values, int first)
    {
        double[] whitened = Whiten(values, first);
        Vector<double> products = WithEachTerm(whitened);
        return new Contrast(
            Dot(_values, whitened) - products.DotProduct(_coefficients),
            Math.Max(0, Dot(whitened, whitened) - products.DotProduct(_precision.Solve(products))));
    }

    /// <summary>A weighted sum of the days, after the equipment's offsets have been taken out of them.</summary>
    public Fitted Sum(double[] weights)
    {
        int firstSeason = _firstOffset + _series.Offsets.Length;
        Vector<double> withTerms = CreateVector.Dense(_terms.Length, i => i < firstSeason ? Dot(_terms[i].Values, weights) : 0);
        Vector<double> withOffsets = withTerms.MapIndexed((i, product) => i >= _firstOffset ? product : 0);
        double value = _series.Days.Select((day, i) => weights[i] * day.Value).Sum() - withOffsets.DotProduct(_coefficients);

        // The offsets' errors add variance, and share some of it with the days that they were fitted to.
        double ofOffsets = _precision.Solve(withOffsets).DotProduct(withOffsets - (2 * withTerms));
        return new Fitted(value, _model.VarianceOf(_series, 0, weights) + ofOffsets);
    }

    private static (double, double, double)[] Filter(DaySeries series, Wander wander)
    {
        var filter = new (double, double, double)[series.Count];
        double dayVariance = wander.DayVariance(series[^1].Scatter);
        double[] ownVariances = series.OwnVariances;
        double unknown = 0;
        for (int i = 0; i < filter.Length; i++)
        {
            double decay = i == 0 ? 0 : wander.Decay(series[i].Number - series[i - 1].Number);
            unknown = (decay * decay * (unknown - wander.Variance)) + wander.Variance;
            double variance = unknown + ownVariances[i] + dayVariance;
            filter[i] = (decay, unknown / variance, 1 / Math.Sqrt(variance));
            unknown *= 1 - (unknown / variance);
        }

        return filter;
    }

    /// <summary>Over as many of the last entries as <paramref name="tail"/> has.</summary>
    private static double Dot(double[] whole, double[] tail)
    {
        int skipped = whole.Length - tail.Length;
        SimdVector sums = SimdVector.Zero;
        int i = 0;
        for (; i + SimdVector.Count <= tail.Length; i += SimdVector.Count)
        {
            sums += new SimdVector(whole, skipped + i) * new SimdVector(tail, i);
        }

        double sum = Simd.Sum(sums);
        for (; i < tail.Length; i++)
        {
            sum += whole[skipped + i] * tail[i];
        }

        return sum;
    }

    private Vector<double> WithEachTerm(double[] whitened) => CreateVector.Dense(Array.ConvertAll(_whitened, term => Dot(term, whitened)));

    private double[] Whiten(double[] values, int first = 0)
    {
        var whitened = new double[values.Length];
        double wander = 0;
        for (int i = 0; i < values.Length; i++)
        {
            (double decay, double gain, double inverseSd) = _filter[first + i];
            wander *= decay;
            double surprise = values[i] - wander;
            wander += gain * surprise;
            whitened[i] = surprise * inverseSd;
        }

        return whitened;
    }
}
