using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Study;

/// <summary>The plain statistics of one resident's walks in a day or a week.</summary>
/// <param name="All">Of every walk.</param>
/// <param name="Daytime">Of those outside the night.</param>
/// <param name="Night">Of the others.</param>
/// <param name="Setup">Null without walks, and when they come from two set-ups of the line.</param>
/// <param name="Calibrated">Whether all speeds rest on a calibration; null without walks.</param>
internal sealed record WalkMeasures(SpeedMeasures All, SpeedMeasures Daytime, SpeedMeasures Night, int? Setup, bool? Calibrated)
{
    public bool SpansSetups => All.Walks > 0 && Setup is null;

    /// <param name="walks">Those that count, in time order.</param>
    public static WalkMeasures Of(StudyWalk[] walks) => new(
        SpeedMeasures.Of(walks),
        SpeedMeasures.Of(Array.FindAll(walks, walk => walk.IsAtNight == false)),
        SpeedMeasures.Of(Array.FindAll(walks, walk => walk.IsAtNight == true)),
        walks is [var first, ..] && first.Setup == walks[^1].Setup ? first.Setup : null,
        walks.Length == 0 ? null : Array.TrueForAll(walks, walk => walk.IsCalibrated));
}

/// <summary>In m/s. The SD divides by n - 1, and percentiles interpolate as R's and NumPy's do by default.</summary>
internal sealed record SpeedMeasures(int Walks, double? Mean, double? Sd, double? Median, double? P10, double? P90)
{
    private static readonly SpeedMeasures None = new(0, null, null, null, null, null);

    public double? Variation => Sd / Mean;

    public static SpeedMeasures Of(StudyWalk[] walks)
    {
        if (walks.Length == 0)
        {
            return None;
        }

        double[] speeds = Array.ConvertAll(walks, walk => walk.Speed.GetValueOrDefault());
        Array.Sort(speeds);
        double? sd = speeds.Length > 1 ? ArrayStatistics.StandardDeviation(speeds) : null;
        return new SpeedMeasures(speeds.Length, ArrayStatistics.Mean(speeds), sd, Quantile(0.5), Quantile(0.1), Quantile(0.9));

        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(speeds, share, QuantileDefinition.R7);
    }
}
