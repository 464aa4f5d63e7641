namespace Gait.Analysis.Series;

/// <summary>
/// Learns how much neighbouring days differ beyond their sampling error. Neighbours share a level, so a change of level
/// spoils one pair only.
/// </summary>
internal sealed class ScatterTracker
{
    /// <summary>No person is steadier from day to day than this variance.</summary>
    public const double Least = 0.015 * 0.015;

    private const double Typical = 0.025 * 0.025;
    private const double SdOfTypical = 0.001;
    private const double Memory = 1 - (1.0 / 365);

    /// <summary>In SDs. A larger difference is a change or an odd day, and must not blind the detector.</summary>
    private const double LargestDifference = 3.5;

    private Reading? _last;
    private double _scatter = Typical;
    private double _weight;
    private double _sum;

    /// <summary>Returns the variance as known with this day.</summary>
    public double Add(Reading day)
    {
        if (_last is { } last && last.Setup == day.Setup)
        {
            double sampling = (last.SamplingVariance + day.SamplingVariance) / 2;
            double expected = sampling + _scatter;
            double seen = Math.Pow(day.Value - last.Value, 2) / 2;

            // A squared difference has a variance of twice its mean squared, and each day is in two pairs.
            double weight = seen > LargestDifference * LargestDifference * expected ? 0 : 1 / (3 * Math.Pow(sampling + Typical, 2));
            _weight = (Memory * _weight) + weight;
            _sum = (Memory * _sum) + (weight * (seen - sampling));
            const double TypicalWeight = 1 / (SdOfTypical * SdOfTypical);
            _scatter = Math.Max(Least, (_sum + (TypicalWeight * Typical)) / (_weight + TypicalWeight));
        }

        _last = day;
        return _scatter;
    }
}
