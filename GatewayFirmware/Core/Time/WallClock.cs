using GatewayFirmware.Ports;

namespace GatewayFirmware.Time;

/// <summary>
/// Dates monotonic times. The platform tells nobody when SNTP sets the clock, so this watches the offset between the two clocks.
/// Gaps never pass through here, which is why no step can change a speed.
/// </summary>
internal sealed class WallClock(IClock clock)
{
    /// <summary>Four times the tolerance that the ESP32 requires of its crystal, to allow for heat and age.</summary>
    public const int MaxDriftPpm = 40;

    // A time outside these years counts as not set.
    public const long Year2000Ms = 946_684_800_000;
    public const long Year2200Ms = 7_258_118_400_000;

    /// <summary>Smaller changes of the offset are the rounding and the delay between reading the two clocks.</summary>
    private const int StepMs = 5;

    /// <summary>More than the crystal drifts in a month, so a larger step shows that the clock was wrong, or has become so.</summary>
    private const int LargeStepMs = 2 * Millis.Minute;

    /// <summary>When the network last worked. A sync that needed no correction cannot be seen, so this counts in its place.</summary>
    public long ContactMs;

    public bool IsSet;

    /// <summary>UTC minus monotonic time.</summary>
    public long OffsetMs;

    /// <summary>When the clock was last seen to be set or corrected.</summary>
    public long LastStepMs;

    public static bool IsLarge(long stepMs) => stepMs > LargeStepMs || stepMs < -LargeStepMs;

    /// <summary>Returns the size of a large step that the clock has just made, and otherwise 0.</summary>
    public long Update()
    {
        long beforeUs = clock.MonotonicUs;
        long utcMs = clock.UtcMs;
        bool interrupted = clock.MonotonicUs - beforeUs > StepMs * 1000 / 2;

        // A clock that falls back to 1970 has lost the time; the last offset is still the best there is.
        if (utcMs < Year2000Ms || utcMs > Year2200Ms || (interrupted && IsSet))
        {
            return 0;
        }

        long nowMs = beforeUs / 1000;
        long changeMs = utcMs - nowMs - OffsetMs;
        bool isLarge = IsSet && IsLarge(changeMs);
        if (!IsSet || changeMs >= StepMs || changeMs <= -StepMs)
        {
            IsSet = true;
            OffsetMs += changeMs;
            LastStepMs = nowMs;
            ContactMs = nowMs;
        }

        return isLarge ? changeMs : 0;
    }

    public bool IsStale(long nowMs) => nowMs - ContactMs > Millis.Day;
}
