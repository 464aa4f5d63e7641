using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Trajectories;

/// <summary>
/// The paper's t-test for a change (section 6.3), in Welch's form, between the earlier and the later half of the weeks.
/// </summary>
/// <param name="EarlierS">The mean weekly duration in the earlier half.</param>
/// <param name="LaterS">The same in the later half.</param>
/// <param name="P">Two-sided.</param>
internal sealed record HalvesTest(double EarlierS, double LaterS, double P)
{
    public const int FewestWeeks = 6;

    /// <summary>Null with too few weeks, or weeks that do not vary.</summary>
    public static HalvesTest? Of(double[] weeklyS)
    {
        if (weeklyS.Length < FewestWeeks)
        {
            return null;
        }

        double[] earlier = weeklyS[..(weeklyS.Length / 2)];
        double[] later = weeklyS[(weeklyS.Length / 2)..];
        double first = earlier.Variance() / earlier.Length;
        double second = later.Variance() / later.Length;
        if (first + second < 1e-12)
        {
            return null;
        }

        double freedom =
            Math.Pow(first + second, 2) / ((first * first / (earlier.Length - 1)) + (second * second / (later.Length - 1)));
        double t = Math.Abs(later.Mean() - earlier.Mean()) / Math.Sqrt(first + second);
        return new HalvesTest(earlier.Mean(), later.Mean(), 2 * StudentT.CDF(0, 1, freedom, -t));
    }
}
