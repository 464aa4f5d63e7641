namespace Gait.Analysis.Series;

/// <summary>A Kalman filter for the wander, which turns correlated days into independent ones of variance 1 in linear time.</summary>
internal sealed class Whitener
{
    private readonly (double Decay, double Gain, double InverseSd)[] _days;

    public Whitener(DaySeries series, Wander wander)
    {
        _days = new (double, double, double)[series.Count];
        double dayVariance = wander.DayVariance(series[^1].Scatter);
        double[] ownVariances = series.OwnVariances;
        double unknown = 0;
        for (int i = 0; i < _days.Length; i++)
        {
            double decay = i == 0 ? 0 : wander.Decay(series[i].Number - series[i - 1].Number);
            unknown = (decay * decay * (unknown - wander.Variance)) + wander.Variance;
            double variance = unknown + ownVariances[i] + dayVariance;
            _days[i] = (decay, unknown / variance, 1 / Math.Sqrt(variance));
            unknown *= 1 - (unknown / variance);
        }
    }

    public double LogDeterminant => _days.Sum(day => Math.Log(day.InverseSd));

    /// <summary>Whitens one day's value. <paramref name="wander"/> carries the filter's state from the day before.</summary>
    public double Next(int day, double value, ref double wander)
    {
        (double decay, double gain, double inverseSd) = _days[day];
        wander *= decay;
        double surprise = value - wander;
        wander += gain * surprise;
        return surprise * inverseSd;
    }

    /// <summary>Whitens values that are given from day <paramref name="first"/> on, and are zero before it.</summary>
    public double[] Whiten(double[] values, int first = 0)
    {
        var whitened = new double[values.Length];
        double wander = 0;
        for (int i = 0; i < values.Length; i++)
        {
            whitened[i] = Next(first + i, values[i], ref wander);
        }

        return whitened;
    }

    /// <summary>The values times the inverse of the days' covariance: the filter, and then its transpose.</summary>
    public double[] Weigh(double[] values)
    {
        double[] weighed = Whiten(values);
        double later = 0;
        for (int i = weighed.Length - 1; i >= 0; i--)
        {
            (double decay, double gain, double inverseSd) = _days[i];
            weighed[i] = (weighed[i] * inverseSd) + (gain * later);
            later = decay * (later - weighed[i]);
        }

        return weighed;
    }
}
