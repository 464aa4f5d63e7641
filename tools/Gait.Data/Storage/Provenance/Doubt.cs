namespace Gait.Data.Storage.Provenance;

/// <summary>Walks of a range whose time, if it is true, lies between two bounds. Those that lie outside get flag 8.</summary>
internal sealed record Doubt(StreamKey Key, long FromSeq, long ToSeq, long EarliestMs, long LatestMs)
{
    /// <summary>The end of a range whose clock is still wrong.</summary>
    public const long Open = long.MaxValue;

    public bool Covers(long seq, long? utcMs) => seq >= FromSeq && seq <= ToSeq && (utcMs < EarliestMs || utcMs > LatestMs);
}
