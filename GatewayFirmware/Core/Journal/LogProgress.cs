namespace GatewayFirmware.Journal;

/// <summary>The counters of one log that are kept across reboots.</summary>
internal sealed class LogProgress
{
    /// <summary>The seq of the next record to be stored.</summary>
    public int Next = 1;

    /// <summary>The first seq that the broker has not acknowledged.</summary>
    public int Unsent = 1;

    /// <summary>Records that will never be acknowledged: pushed out, damaged or never stored.</summary>
    public int Lost;

    public void Reset()
    {
        Next = 1;
        Unsent = 1;
        Lost = 0;
    }
}
