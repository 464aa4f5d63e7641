using Gait.Analysis.Common;
using Gait.Analysis.Series;

namespace Gait.Analysis.Daily;

/// <summary>The series of daily mean speeds, after Austin et al. 2010.</summary>
internal static class DailyAnalysis
{
    private const int DaysForCorrelation = 14;

    /// <summary>Far below the 1 mm/s in which speeds are stored, and far above rounding error.</summary>
    private const double LeastSpread = 1e-9;

    public static DailyResult Run(Observations observations)
    {
        DailyMean[] days = DailyMeans.Of(observations.Walks);
        if (observations.Walks.Count < 2)
        {
            string have = Wording.Count(observations.Walks.Count, "usable walk");
            return new DailyResult { Days = days, Lacks = [$"A mean needs at least 2 walks, and this home has {have}."] };
        }

        double processMean = days.Sum(day => day.Weight * day.Mean);
        Fitted mean = RecordMean.Of(observations.Measured);
        var result = new DailyResult
        {
            Days = days,
            Mean = mean.Value,
            MeanInterval = days.Length < DaysForCorrelation ? null : mean.Interval,
            ProcessMean = processMean,
            UnweightedMean = days.Average(day => day.Mean),
        };
        if (days.Length < DaysForCorrelation)
        {
            string need = $"The mean's error, the autocorrelation and the spectrum need {DaysForCorrelation} days with walks";
            return result with { Lacks = [$"{need}, and this home has {days.Length}."] };
        }

        if (days.Max(day => day.Mean) - days.Min(day => day.Mean) < LeastSpread)
        {
            return result with { Lacks = ["Every day has the same mean, so there is no autocorrelation or spectrum."] };
        }

        Lag[] lags = Autocorrelation.Of(days);
        result = result with { ProcessMeanError = StandardError(days, processMean), Autocorrelation = lags };
        int known = lags.Count(lag => lag.Weighted is not null);
        if (known < lags.Length)
        {
            string need = $"The spectrum needs {Autocorrelation.LeastPairs} pairs of days at each of {lags.Length} lags";
            return result with { Lacks = [$"{need}, which takes about ten weeks. This home has them at {known} lags."] };
        }

        SpectrumPoint[] spectrum = Spectrum.Of(lags);
        (double Weighted, double Unweighted) chance = Spectrum.ChanceLevels(days);
        var longCycles = new LongCycles(observations.Measured);
        return result with
        {
            Spectrum = spectrum,
            ChancePower = chance.Weighted,
            UnweightedChancePower = chance.Unweighted,
            LongSpectrum = longCycles.Spectrum,
            LongChancePower = longCycles.ChancePower,
            Peaks = Spectrum.Join(Spectrum.Peaks(spectrum, chance), longCycles.Peaks),
            Persistence = Persistence.Of(lags, days),
        };
    }

    // A jackknife over days. The textbook 1/Σw would leave out the real differences between days.
    private static double StandardError(DailyMean[] days, double processMean) =>
        Math.Sqrt(days.Sum(day => Math.Pow(day.Weight * (day.Mean - processMean) / (1 - day.Weight), 2)));
}
