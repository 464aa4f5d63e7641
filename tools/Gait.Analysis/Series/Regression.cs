using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gait.Analysis.Series;

/// <summary>
/// Generalised least squares under one noise model. Beside the given terms it fits the level, the equipment's offsets and the
/// yearly rhythm. The cost is linear in the days.
/// </summary>
internal sealed class Regression
{
    private const double LevelSd = 10;

    private readonly DaySeries _series;
    private readonly NoiseModel _model;
    private readonly Whitener _whitener;
    private readonly Term[] _terms;
    private readonly double[][] _whitened;
    private readonly double[] _values;
    private readonly Cholesky<double> _precision;
    private readonly Vector<double> _coefficients;
    private readonly int _firstOffset;

    public Regression(DaySeries series, NoiseModel model, IReadOnlyList<Term> terms)
    {
        (_series, _model, _firstOffset) = (series, model, terms.Count + 1);
        _terms = [.. terms, .. Background(series, model)];
        _whitener = new Whitener(series, model.Wander);
        _whitened = Array.ConvertAll(_terms, term => _whitener.Whiten(term.Values));
        _values = _whitener.Whiten(Array.ConvertAll(series.Days, day => day.Value));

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
        LogLikelihood = _whitener.LogDeterminant - _terms.Sum(term => Math.Log(term.PriorSd))
            - ((_precision.DeterminantLn + squares) / 2);
    }

    /// <summary>With every coefficient integrated out, and without the constant.</summary>
    public double LogLikelihood { get; }

    /// <summary>The terms of every fit: the level, the equipment's offsets and the yearly rhythm.</summary>
    public static Term[] Background(DaySeries series, NoiseModel model)
    {
        Term[] season = model.SeasonSd > 0 ? [new(series.Year.Cosine, model.SeasonSd), new(series.Year.Sine, model.SeasonSd)] : [];
        return [new Term([.. Enumerable.Repeat(1.0, series.Count)], LevelSd), .. series.Offsets, .. season];
    }

    public Fitted Coefficient(int term) => Combination([.. new double[term], 1]);

    /// <summary>The sum of the first coefficients, each times its weight.</summary>
    public Fitted Combination(double[] weights)
    {
        Vector<double> all = CreateVector.Dense(_terms.Length, i => i < weights.Length ? weights[i] : 0);
        return new Fitted(all.DotProduct(_coefficients), _precision.Solve(all).DotProduct(all));
    }

    /// <summary>What the days say of one more term, given from day <paramref name="first"/> on and zero before it.</summary>
    public Contrast Try(double[] values, int first)
    {
        double[] whitened = _whitener.Whiten(values, first);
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

    /// <summary>Over as many of the last entries as <paramref name="tail"/> has.</summary>
    private static double Dot(double[] whole, double[] tail) => TensorPrimitives.Dot(whole.AsSpan(whole.Length - tail.Length), tail);

    private Vector<double> WithEachTerm(double[] whitened) => CreateVector.Dense(Array.ConvertAll(_whitened, term => Dot(term, whitened)));
}

/// <summary>What the data say of one candidate change: its least-squares size is Score / Precision.</summary>
internal readonly record struct Contrast(double Score, double Precision)
{
    /// <summary>
    /// The log of the likelihood ratio of a change of this size to no change, with the level before it unknown.
    /// </summary>
    public double LogRatio(double size) => (size * Score) - (size * size * Precision / 2);
}
