using NodaTime;

namespace Gait.Data.Storage;

/// <summary>One home in `gait home list`. These properties are its JSON.</summary>
/// <param name="Home">Its name.</param>
/// <param name="FileStored">When its home file was last stored; null for a home without one.</param>
/// <param name="Retired">When it was retired; null for a home that is watched.</param>
/// <param name="LastWalk">Its latest dated walk.</param>
internal sealed record KnownHome(string Home, Instant? FileStored, Instant? Retired, Instant? LastWalk);
