using System.Numerics.Tensors;
using Gait.Analysis.Series;

namespace Gait.Analysis.Episodes;

/// <summary>
/// Inner products, under the inverse covariance of the days, of every simple curve with itself and with any series of values.
/// Sums from the end of the record give each product in constant time, so trying all curves is linear in the days.
/// </summary>
internal sealed class CurveProducts
{
    private const double Negligible = 1e-5;

    private readonly int[] _numbers;
    private readonly Whitener _whitener;
    private readonly IReadOnlyList<Curve> _parts;

    // For each part, the index of the first day on which it has stopped changing.
    private readonly int[] _ends;

    // A constant of 1, whitened, and the sums of its squares from each day on. The filter forgets, so a curve's tail comes to equal it.
    private readonly double[] _constant;
    private readonly double[] _constantSquares;

    public CurveProducts(DaySeries series, Wander wander, IReadOnlyList<Curve> parts)
    {
        (_numbers, _whitener, _parts) = (series.Numbers, new Whitener(series, wander), parts);
        _ends = [.. parts.Select(part => series.FirstFrom(_numbers[part.Start] + part.Days))];
        _constant = _whitener.Whiten([.. Enumerable.Repeat(1.0, series.Count)]);
        _constantSquares = SumsFromEnd(day => _constant[day] * _constant[day]);
    }

    /// <summary>The products of the values with every part, followed by those with each of <paramref name="others"/>.</summary>
    public double[] With(double[] values, double[][] others)
    {
        double[] weighed = _whitener.Weigh(values);
        double[] sums = SumsFromEnd(day => weighed[day]);
        double[] moments = SumsFromEnd(day => weighed[day] * (_numbers[day] - _numbers[0]));
        Dictionary<int, double[]> faded = Curve.FadingDays.ToDictionary(days => days, days => FadedSums(weighed, days));
        var products = new double[_parts.Count + others.Length];
        for (int i = 0; i < _parts.Count; i++)
        {
            ((CurveKind kind, int start, int days), int end) = (_parts[i], _ends[i]);
            double within = sums[start] - sums[end];
            products[i] = kind switch
            {
                CurveKind.Trough => within,
                CurveKind.OpeningRecovery => faded[days][start],
                _ => ((moments[start] - moments[end] - ((_numbers[start] - _numbers[0] - 1) * within)) / days) + sums[end],
            };
        }

        for (int i = 0; i < others.Length; i++)
        {
            products[_parts.Count + i] = TensorPrimitives.Dot(others[i], weighed);
        }

        return products;
    }

    /// <summary>A part's product with itself, and for a recovery also that with the step on its first day.</summary>
    public (double Own, double WithStep) Of(int part)
    {
        Curve curve = _parts[part];
        bool fades = curve.Kind == CurveKind.OpeningRecovery;
        double tail = fades || curve.Kind == CurveKind.Trough ? 0 : 1;
        double dailyFading = Math.Exp(-1.0 / curve.Days);
        (double own, double withStep, double wander, double stepWander, double value) = (0, 0, 0, 0, 0);
        for (int day = curve.Start; day < _numbers.Length; day++)
        {
            bool next = fades && day > curve.Start && _numbers[day] == _numbers[day - 1] + 1;
            value = next ? value * dailyFading : curve.ValueAfter(_numbers[day] - _numbers[curve.Start]);
            double whitened = _whitener.Next(day, value, ref wander);
            if (day >= _ends[part] && Math.Abs(value - tail) < Negligible && Math.Abs((whitened / _constant[day]) - tail) < Negligible)
            {
                return (own + (tail * _constantSquares[day]), withStep);
            }

            own += whitened * whitened;
            withStep += fades ? whitened * _whitener.Next(day, 1, ref stepWander) : 0;
        }

        return (own, withStep);
    }

    private double[] SumsFromEnd(Func<int, double> valueOf)
    {
        var sums = new double[_numbers.Length + 1];
        for (int day = _numbers.Length - 1; day >= 0; day--)
        {
            sums[day] = sums[day + 1] + valueOf(day);
        }

        return sums;
    }

    private double[] FadedSums(double[] values, double fadingDays)
    {
        double[] sums = [.. values];
        for (int day = sums.Length - 2; day >= 0; day--)
        {
            sums[day] += sums[day + 1] * Math.Exp((_numbers[day] - _numbers[day + 1]) / fadingDays);
        }

        return sums;
    }
}
