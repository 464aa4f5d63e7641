namespace GatewayFirmware.Gait;

/// <summary>A measured walk.</summary>
/// <param name="sensors">The sensors of the line, 3 or 4.</param>
internal sealed class Walk(int sensors)
{
    public const int NotHeard = 0xFFFF;

    /// <summary>Firing times after the first, in the line's order.</summary>
    public readonly int[] AtMs = new int[sensors];

    /// <summary>The first firing, on the monotonic clock.</summary>
    public long StartMs;

    public int Direction;
    public int SpeedMmS;
    public int Flags;
}

internal interface IWalkSink
{
    /// <summary>The object is reused afterwards.</summary>
    void OnWalk(Walk walk);
}

/// <summary>Passes since boot that gave no walk.</summary>
internal sealed class WalkCounters
{
    public long Partial;
    public long OutOfRange;
}
