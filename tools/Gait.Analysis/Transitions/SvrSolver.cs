using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gait.Analysis.Transitions;

/// <summary>
/// Epsilon support vector regression by sequential minimal optimisation. It minimises ½βᵀKβ - yᵀβ + ε|β|₁ subject to
/// Σβ = 0 and |βᵢ| ≤ C, moving two coefficients at a time. Points outside the training set keep β = 0, so their
/// predictions come with the solution.
/// </summary>
/// <param name="kernel">Of all points, with 1 on its diagonal.</param>
/// <param name="y">The targets of all points.</param>
/// <param name="training">The indices of the points to learn from.</param>
/// <param name="epsilon">An error up to this costs nothing.</param>
internal sealed class SvrSolver(double[][] kernel, double[] y, int[] training, double epsilon)
{
    private const int MostSteps = 1_000_000;
    private const double LeastCurvature = 1e-12;

    private readonly double[] _beta = new double[y.Length];

    // Kβ, kept up to date for every point.
    private readonly double[] _fit = Padded(y.Length, 0);

    // What each point's slope gains from ε|β| when its coefficient rises, and when it falls. Infinite where it cannot.
    private readonly double[] _rise = Padded(y.Length, double.PositiveInfinity);
    private readonly double[] _fall = Padded(y.Length, double.NegativeInfinity);

    private readonly double[] _targets = [.. y, .. new double[PaddedLength(y.Length) - y.Length]];
    private readonly double[] _scores = Padded(y.Length, 0);

    public IReadOnlyList<double> Coefficients => _beta;

    public double Bias { get; private set; }

    public double Predict(int point) => _fit[point] + Bias;

    /// <summary>Goes on from the last solution, so <paramref name="cost"/> (C) must not fall from call to call.</summary>
    public void Solve(double cost, double tolerance)
    {
        Array.ForEach(training, i => NoteBounds(i, cost));
        for (int steps = 0; steps < MostSteps; steps++)
        {
            (int rising, double risingSlope) = CheapestToRaise();
            (int falling, double steepestFall) = BestToLower(rising, risingSlope);

            // At the optimum no coefficient gains more by falling than another costs by rising, and -bias lies between.
            Bias = -(risingSlope + steepestFall) / 2;
            if (steepestFall - risingSlope < tolerance)
            {
                return;
            }

            // A step ends at zero at the latest, where the slope of |β| turns.
            double room = Math.Min(
                _beta[rising] < 0 ? -_beta[rising] : cost - _beta[rising],
                _beta[falling] > 0 ? _beta[falling] : cost + _beta[falling]);
            double fallingSlope = _fit[falling] - y[falling] + _fall[falling];
            Move(rising, falling, Math.Min(room, (fallingSlope - risingSlope) / Math.Max(2 - (2 * kernel[rising][falling]), LeastCurvature)));
            NoteBounds(rising, cost);
            NoteBounds(falling, cost);
        }

        throw new InvalidOperationException("The support vector regression did not converge.");
    }

    private static int PaddedLength(int length) => (length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    private static double[] Padded(int length, double value) => [.. Enumerable.Repeat(value, PaddedLength(length))];

    private static double Greatest(Vector<double> values)
    {
        double greatest = values[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            greatest = Math.Max(greatest, values[lane]);
        }

        return greatest;
    }

    // Whole numbers are searched many at a time, so the scores are compared by their bits.
    private int IndexOfScore(double score) => MemoryMarshal.Cast<double, long>(_scores).IndexOf(BitConverter.DoubleToInt64Bits(score));

    private void NoteBounds(int i, double cost)
    {
        _rise[i] = _beta[i] >= cost ? double.PositiveInfinity : _beta[i] >= 0 ? epsilon : -epsilon;
        _fall[i] = _beta[i] <= -cost ? double.NegativeInfinity : _beta[i] > 0 ? epsilon : -epsilon;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Index, double Slope) CheapestToRaise()
    {
        var best = new Vector<double>(double.NegativeInfinity);
        for (int i = 0; i < _fit.Length; i += Vector<double>.Count)
        {
            Vector<double> saving = -(new Vector<double>(_fit, i) - new Vector<double>(_targets, i) + new Vector<double>(_rise, i));
            saving.CopyTo(_scores, i);
            best = Vector.MaxNative(best, saving);
        }

        double most = Greatest(best);
        return (IndexOfScore(most), -most);
    }

    /// <summary>The partner that promises most, to second order, and the steepest slope of any that can fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Index, double SteepestSlope) BestToLower(int rising, double risingSlope)
    {
        kernel[rising].CopyTo(_scores.AsSpan());
        _scores.AsSpan(y.Length).Clear();
        (Vector<double> best, var steepest) = (Vector<double>.Zero, new Vector<double>(double.NegativeInfinity));
        for (int i = 0; i < _fit.Length; i += Vector<double>.Count)
        {
            Vector<double> slope = new Vector<double>(_fit, i) - new Vector<double>(_targets, i) + new Vector<double>(_fall, i);
            Vector<double> excess = Vector.MaxNative(slope - new Vector<double>(risingSlope), Vector<double>.Zero);
            Vector<double> curvature = Vector.MaxNative(new Vector<double>(2.0) - (2 * new Vector<double>(_scores, i)), new(LeastCurvature));
            Vector<double> gain = excess * excess / curvature;
            gain.CopyTo(_scores, i);
            (best, steepest) = (Vector.MaxNative(best, gain), Vector.MaxNative(steepest, slope));
        }

        return (IndexOfScore(Greatest(best)), Greatest(steepest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int rising, int falling, double step)
    {
        _beta[rising] += step;
        _beta[falling] -= step;
        double[] up = kernel[rising];
        double[] down = kernel[falling];
        int i = 0;
        for (; i <= y.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(_fit, i) + (step * (new Vector<double>(up, i) - new Vector<double>(down, i)))).CopyTo(_fit, i);
        }

        for (; i < y.Length; i++)
        {
            _fit[i] += step * (up[i] - down[i]);
        }
    }
}
