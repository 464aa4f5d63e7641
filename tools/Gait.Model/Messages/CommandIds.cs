namespace Gait.Model.Messages;

/// <summary>Ids for commands and configurations: the time in milliseconds, and never the same twice in one process.</summary>
internal static class CommandIds
{
    public const int HighestStep = 2;

    private static readonly Lock Gate = new();
    private static long _last;

    /// <summary>
    /// An id for a gateway that refuses the present time because it has run higher ids, as when this clock is slow. Step 1 is the
    /// time in microseconds, and step 2 grows with the time just below the largest id.
    /// </summary>
    public static long Raised(long id, int step) => step switch
    {
        0 => id,
        1 => id * 1000,
        _ => 999_990_000_000_000_000 + id,
    };

    public static long Next()
    {
        lock (Gate)
        {
            _last = Math.Max(_last + 1, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
            return _last;
        }
    }
}
