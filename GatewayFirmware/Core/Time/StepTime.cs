namespace GatewayFirmware.Time;

/// <summary>The present step's time on the monotonic clock, and the earliest time at which any stage wants the next step.</summary>
internal sealed class StepTime
{
    public long Ms;
    public long WakeMs;

    /// <summary>No walk is under way, so work that stalls the board may begin.</summary>
    public bool IsQuiet;

    public void Begin(long nowMs)
    {
        Ms = nowMs;
        WakeMs = Millis.Never;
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
