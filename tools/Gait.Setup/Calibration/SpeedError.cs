using MathNet.Numerics.Statistics;

namespace Gait.Setup.Calibration;

/// <summary>How far speeds lie from the reference's: the mean, the standard deviation and the root mean square.</summary>
internal readonly record struct SpeedError(double BiasCmS, double SdCmS, double RmsCmS)
{
    public static SpeedError Of(IEnumerable<double> errorsMmS)
    {
        double[] errorsCmS = [.. errorsMmS.Select(error => error / 10)];
        return new SpeedError(errorsCmS.Mean(), errorsCmS.StandardDeviation(), errorsCmS.RootMeanSquare());
    }

    public override string ToString() => $"{BiasCmS:+0.0;-0.0;0.0} ± {SdCmS:0.0}";
}
