namespace Gait.Analysis.Daily;

/// <param name="PeriodDays">The length of a cycle.</param>
/// <param name="Amplitude">How far the best sine of that length swings to each side, in m/s.</param>
/// <param name="Power">The log of the likelihood ratio for that sine. It averages about 1 where there is none.</param>
internal sealed record LongCyclePoint(double PeriodDays, double Amplitude, double Power);
