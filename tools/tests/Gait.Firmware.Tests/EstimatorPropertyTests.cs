using CsCheck;
using GatewayFirmware.Gait;
using MathNet.Numerics.LinearAlgebra;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed class EstimatorPropertyTests
{
    [TestMethod]
    public void TheIntegerEstimateIsWithinAMillimetreASecondOfAnSvdInDoubles()
    {
        // Gaps are spread evenly over their orders of magnitude, and each on its own, so most cases are far from steady.
        Gen<int> meanGap = Gen.Int[0, 1000].Select(step => (int)(10 * Math.Pow(SpeedEstimator.MaxGapMs / 10.0, step / 1000.0)));
        Gen<int> gap = Gen.Frequency((20, meanGap), (1, Gen.Int[0, 9]));
        int inRange = 0;
        foreach ((int[] d, int[] t, int rows, int rhoMilli, int cUmS) in
            Gen.Select(meanGap.Array[3], gap.Array[3], Gen.Int[2, 3], Gen.Int[50, 10_000], Gen.Int[50_000, 5_000_000]).Cases(30_000))
        {
            double expected = BySvd(d, t, rows, rhoMilli / 1000.0, cUmS / 1000.0);
            int actual = SpeedEstimator.SpeedMmS(d, t, rows, rhoMilli, cUmS);
            string where = $"d {string.Join(' ', d)}, t {string.Join(' ', t)}, {rows} rows, rho {rhoMilli}, c {cUmS}";
            if (expected is >= 0 and <= 3000)
            {
                inRange += expected is >= WalkMeter.MinSpeedMmS and <= WalkMeter.MaxSpeedMmS ? 1 : 0;
                Assert.AreEqual(expected, actual, 1, where);
            }
            else
            {
                Assert.IsGreaterThan(WalkMeter.MaxSpeedMmS, actual, where);
            }
        }

        Assert.IsGreaterThan(5000, inRange);
    }

    /// <summary>Hagler's eq. 9 and 10.</summary>
    private static double BySvd(int[] d, int[] t, int rows, double rho, double cMmS)
    {
        Matrix<double> b = Matrix<double>.Build.Dense(rows, 2, (row, column) => column == 0 ? rho * d[row] : t[row]).Svd().VT.Transpose();
        return -(cMmS / rho) * b[1, 1] / b[0, 1];
    }
}
