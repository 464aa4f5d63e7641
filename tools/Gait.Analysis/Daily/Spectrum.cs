using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Daily;

/// <summary>The Fourier transform of the autocorrelation, and the peaks in it that chance does not explain.</summary>
internal static class Spectrum
{
    /// <summary>Sixty-four lags hold a longer cycle less than twice, so those are left to <see cref="LongCycles"/>.</summary>
    public const int LongestRhythmDays = 32;

    private const int Length = 2 * Autocorrelation.Lags;
    private const int Shuffles = 200;
    private const int ChancePercentile = 99;

    /// <summary>Half the width of a peak under the Hann window, in points.</summary>
    private const int PeakReach = 2;

    /// <param name="lags">All 64, none of them missing.</param>
    public static SpectrumPoint[] Of(IReadOnlyList<Lag> lags)
    {
        double[] weighted = Transform(lags.Select(lag => lag.Weighted));
        double[] unweighted = Transform(lags.Select(lag => lag.Unweighted));
        return
        [
            .. weighted.Select((power, k) =>
                new SpectrumPoint((double)k / Length, k == 0 ? null : (double)Length / k, power, unweighted[k])),
        ];
    }

    /// <summary>The power that the highest point of each spectrum passes once in a hundred shuffles of the days.</summary>
    public static (double Weighted, double Unweighted) ChanceLevels(DailyMean[] days)
    {
        var random = new Random(1);
        List<SpectrumPoint[]> spectra = [];
        while (spectra.Count < Shuffles)
        {
            DailyMean[] shuffled = [.. days.SelectPermutation(random).Zip(days, (drawn, day) => drawn with { Date = day.Date })];
            spectra.Add(Of(Autocorrelation.Of(shuffled)));
        }

        return (Level(point => point.Power), Level(point => point.UnweightedPower));

        double Level(Func<SpectrumPoint, double> power) =>
            spectra.Select(spectrum => spectrum.Max(power)).Percentile(ChancePercentile);
    }

    /// <summary>
    /// Strongest first. With few walks a day the weights are noisy and hide rhythms, so both spectra are searched.
    /// </summary>
    public static SpectrumPeak[] Peaks(SpectrumPoint[] spectrum, (double Weighted, double Unweighted) chance)
    {
        int[] weighted = PeaksOf([.. spectrum.Select(point => point.Power)], chance.Weighted);
        IEnumerable<SpectrumPeak> others = PeaksOf([.. spectrum.Select(point => point.UnweightedPower)], chance.Unweighted)
            .Where(k => weighted.All(known => Math.Abs(known - k) > PeakReach))
            .Select(k => new SpectrumPeak((double)Length / k, spectrum[k].UnweightedPower, Weighted: false));
        return
        [
            .. weighted.Select(k => new SpectrumPeak((double)Length / k, spectrum[k].Power, Weighted: true))
                .Concat(others)
                .OrderByDescending(peak => peak.Power),
        ];
    }

    /// <summary>Adds the long cycles. One of about a month can show in both searches, and the long one times it better.</summary>
    public static SpectrumPeak[] Join(SpectrumPeak[] peaks, IReadOnlyList<SpectrumPeak> longPeaks) =>
    [
        .. peaks.Where(peak => longPeaks.All(other => Math.Abs((Length / peak.PeriodDays) - (Length / other.PeriodDays)) > 1))
            .Concat(longPeaks)
            .OrderByDescending(peak => peak.Power),
    ];

    // A peak must also be twice the valley before it, or it is only the shoulder of drift.
    private static int[] PeaksOf(double[] power, double chanceLevel) =>
    [
        .. Enumerable.Range(0, power.Length).Where(k =>
            k >= Length / LongestRhythmDays
            && power[k] > Math.Max(chanceLevel, power[k - 1])
            && power[k] >= power.ElementAtOrDefault(k + 1)
            && power[k] > 2 * power.Take(k).Min()),
    ];

    // Mirrored, so that the transform is real; under a Hann window, so that drift does not ripple across it.
    private static double[] Transform(IEnumerable<double?> correlations)
    {
        var sequence = new Complex[Length];
        foreach ((int lag, double? correlation) in correlations.Index())
        {
            double window = (1 + Math.Cos(Math.PI * lag / Autocorrelation.Lags)) / 2;
            sequence[lag] = sequence[(Length - lag) % Length] = window * correlation.GetValueOrDefault();
        }

        Fourier.Forward(sequence, FourierOptions.NoScaling);
        return [.. sequence.Take((Length / 2) + 1).Select(value => Math.Max(0, value.Real))];
    }
}
