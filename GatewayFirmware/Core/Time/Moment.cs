namespace GatewayFirmware.Time;

/// <summary>The present step's time on the monotonic clock, and the earliest time at which any stage wants the next step.</summary>
internal sealed class Moment
{
    /// <summary>Stands for "has not happened". Any time minus this is large, and does not overflow.</summary>
    public const long LongAgo = -(1L << 60);

    public const long Never = 1L << 60;

    public const int SecondMs = 1000;
    public const int MinuteMs = 60 * SecondMs;
    public const int HourMs = 60 * MinuteMs;
    public const long DayMs = 24L * HourMs;

    public long Ms;
    public long WakeMs;

    /// <summary>No walk is under way, so work that stalls the board may begin.</summary>
    public bool IsQuiet;

    public void Begin(long nowMs)
    {
        Ms = nowMs;
        WakeMs = Never;
    }

    public void WakeAt(long atMs)
    {
        if (atMs < WakeMs)
        {
            WakeMs = atMs;
        }
    }

    /// <summary>Whether that time has come. If not, the gateway will be woken for it.</summary>
    public bool Reached(long atMs)
    {
        if (Ms >= atMs)
        {
            return true;
        }

        if (atMs < WakeMs)
        {
            WakeMs = atMs;
        }

        return false;
    }
}
