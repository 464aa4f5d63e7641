using Gait.Model.Tags;

namespace Gait.Analysis.Residents;

/// <summary>The paper's hidden Markov model of one person's movement around the time of a walk in a known direction.</summary>
internal sealed class MovementModel
{
    private const int States = SignalModel.States;
    private const int Left = (int)TagState.Left;
    private const int Test = (int)TagState.Test;
    private const int Right = (int)TagState.Right;
    private const int Other = (int)TagState.Other;

    private readonly double[] _logPriors;
    private readonly double[][] _logSteps;

    /// <param name="direction">1 from left to right, -1 the other way, 0 for not known.</param>
    /// <param name="occupancy">How much each state is used.</param>
    public MovementModel(int direction, double[] occupancy)
    {
        // Table 1, which is drawn for a walk to the right.
        double[][] table = [[0.20, 0.60, 0.00, 0.20], [0.30, 0.20, 0.50, 0.00], [0.00, 0.33, 0.33, 0.33], [0.25, 0.00, 0.25, 0.50]];
        if (direction != 0)
        {
            table[Test][Left] = table[Right][Test] = 0;
        }

        int[] order = direction < 0 ? [Right, Test, Left, Other] : [Left, Test, Right, Other];
        double[][] steps = [.. order.Select(from => order.Select(to => table[from][to]).ToArray())];

        // Someone who comes from elsewhere is likelier to come by the side that is used more.
        double leaving = steps[Other][Left] + steps[Other][Right];
        steps[Other][Left] = leaving * occupancy[Left] / (occupancy[Left] + occupancy[Right]);
        steps[Other][Right] = leaving - steps[Other][Left];

        Transitions = [.. steps.Select(row => row.Select(step => step / row.Sum()).ToArray())];
        _logSteps = [.. Transitions.Select(row => row.Select(step => Math.Log(step)).ToArray())];
        _logPriors = [.. occupancy.Select(share => Math.Log(share))];
    }

    /// <summary>From the row's state to the column's. Each row sums to 1, which the paper's third does not.</summary>
    public double[][] Transitions { get; }

    /// <summary>
    /// The Viterbi search, run at once over the sequences that pass under the line during the walk and those that do not.
    /// </summary>
    /// <param name="logLikelihoods">For each of the seven samples, each state's. All four are 0 for a missing sample.</param>
    /// <returns>The log-likelihood of the best sequence of each kind.</returns>
    public (double Through, double Past) Viterbi(ReadOnlySpan<double> logLikelihoods)
    {
        // The first four scores are of sequences that have not passed under the line; the last four, of those that have.
        Span<double> best = stackalloc double[2 * States];
        Span<double> next = stackalloc double[2 * States];
        for (int state = 0; state < States; state++)
        {
            best[state] = _logPriors[state] + logLikelihoods[state];
            best[States + state] = double.NegativeInfinity;
        }

        for (int sample = 1; sample < SampleWindows.Samples; sample++)
        {
            next.Fill(double.NegativeInfinity);
            for (int from = 0; from < 2 * States; from++)
            {
                for (int state = 0; state < States; state++)
                {
                    bool through = from >= States || (state == Test && Math.Abs(sample - SampleWindows.Middle) <= 1);
                    double score = best[from] + _logSteps[from % States][state] + logLikelihoods[(sample * States) + state];
                    ref double to = ref next[through ? States + state : state];
                    to = Math.Max(to, score);
                }
            }

            next.CopyTo(best);
        }

        return (Greatest(best[States..]), Greatest(best[..States]));
    }

    private static double Greatest(ReadOnlySpan<double> four) => Math.Max(Math.Max(four[0], four[1]), Math.Max(four[2], four[3]));
}
