using NodaTime;

namespace Gait.Server.Collecting;

/// <summary>Messages that were set aside for one reason. These properties are the JSON of `gait set-aside list`.</summary>
internal sealed record SetAsideGroup(string? Home, string? Epoch, string Topic, long Count, Instant First, Instant Last, string Reason);
