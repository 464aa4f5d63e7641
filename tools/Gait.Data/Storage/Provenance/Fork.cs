namespace Gait.Data.Storage.Provenance;

/// <summary>A gateway whose state was restored has used seq again. Its records from there on are stored under another epoch.</summary>
/// <param name="Key">The stream, as the gateway names it.</param>
/// <param name="Generation">1 for the stream's first fork.</param>
/// <param name="FromSeq">The lowest seq known to have been used again.</param>
/// <param name="FoundMs">When that was noticed.</param>
internal sealed record Fork(StreamKey Key, int Generation, long FromSeq, long FoundMs);
