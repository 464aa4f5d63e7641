using Gait.Gateway.Replaying;

namespace Gait.Setup.Learning;

/// <summary>When a sensor most likely fired, and how sure that is.</summary>
internal readonly record struct HeardFiring(long AtMs, double SdMs)
{
    private const double PeriodMs = 110;
    private const double CleanSdMs = 30;

    /// <summary>Each copy that a burst lacks may have come before the first one heard, or after the last.</summary>
    public static HeardFiring Of(HeardBurst burst, int usualCopies)
    {
        double doubtMs = Math.Max(0, usualCopies - burst.Copies) * PeriodMs;
        return new HeardFiring(burst.AtMs - (long)(doubtMs / 2), CleanSdMs + (doubtMs / 3));
    }
}
