using Gait.Analysis.Common;

namespace Gait.Analysis.Daily;

/// <param name="PeriodDays">The length of the cycle.</param>
/// <param name="Power">The height of the peak.</param>
/// <param name="Weighted">False for a peak that only the unweighted spectrum lifts above chance.</param>
internal sealed record SpectrumPeak(double PeriodDays, double Power, bool Weighted)
{
    /// <summary>How far the speed swings to each side, in m/s. Only a cycle from <see cref="LongCycles"/> has one.</summary>
    public double? Amplitude { get; init; }

    /// <summary>"7.1 days", "3 months (91 days)".</summary>
    public string Length() => PeriodDays < 45
        ? $"{Wording.Number(PeriodDays, Amplitude is null ? 1 : 0)} days"
        : $"{Wording.Number(Math.Round(2 * PeriodDays / 30.44) / 2, 1).Replace(".0", "", StringComparison.Ordinal)} months "
            + $"({Wording.Number(PeriodDays)} days)";
}
