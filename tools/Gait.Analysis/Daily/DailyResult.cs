using Gait.Analysis.Common;

namespace Gait.Analysis.Daily;

internal sealed record DailyResult : IAnalysisResult
{
    public IReadOnlyList<DailyMean> Days { get; init; } = [];

    /// <summary>The mean speed of the record, without the bias of <see cref="ProcessMean"/>.</summary>
    public double? Mean { get; init; }

    /// <summary>Its 95% interval, which allows for days that wander together.</summary>
    public SpeedInterval? MeanInterval { get; init; }

    /// <summary>Austin's eq. 4.</summary>
    public double? ProcessMean { get; init; }

    /// <summary>Its standard error, from the scatter of the days, taken as independent.</summary>
    public double? ProcessMeanError { get; init; }

    /// <summary>How far it lies from <see cref="Mean"/>. The standard error does not cover this.</summary>
    public double? ProcessMeanBias => ProcessMean - Mean;

    public double? UnweightedMean { get; init; }

    public IReadOnlyList<Lag> Autocorrelation { get; init; } = [];

    public IReadOnlyList<SpectrumPoint> Spectrum { get; init; } = [];

    /// <summary>The power that a spectrum of these days in random order passes once in a hundred times.</summary>
    public double? ChancePower { get; init; }

    public double? UnweightedChancePower { get; init; }

    /// <summary>Cycles from a month to half the record.</summary>
    public IReadOnlyList<LongCyclePoint> LongSpectrum { get; init; } = [];

    /// <summary>The power that a pace which only wanders seldom reaches there.</summary>
    public double? LongChancePower { get; init; }

    /// <summary>Of both spectra.</summary>
    public IReadOnlyList<SpectrumPeak> Peaks { get; init; } = [];

    public Persistence? Persistence { get; init; }

    /// <summary>The longest cycle that was searched for, in days; null where none was.</summary>
    public double? LongestCycleDays =>
        LongSpectrum is [var longest, ..] ? longest.PeriodDays : Spectrum.Count > 0 ? Daily.Spectrum.LongestRhythmDays : null;

    public IReadOnlyList<string> Lacks { get; init; } = [];

    /// <summary>The mean in words; null where there is none.</summary>
    public string? DescribeMean() => Mean is null
        ? null
        : $"Mean of all days: {Wording.CmS(Mean)} cm/s{(MeanInterval is null ? "" : $" (95% interval {Wording.CmS(MeanInterval)})")}.";
}
