namespace Gait.Data.Storage.Provenance;

/// <summary>What was erased of one stream.</summary>
/// <param name="ToSeq">The last record.</param>
/// <param name="UntilMs">No erased record was dated later. A later one under such a seq comes from a restored state, and is new.</param>
/// <param name="Boot">The gateway's last boot, by which its board is known again in another home.</param>
internal sealed record ErasedRange(long ToSeq, long? UntilMs, long? Boot)
{
    public bool Covers(long seq, long? trustedUtcMs) => seq <= ToSeq && !(trustedUtcMs > UntilMs);
}
