namespace Gait.Server.Collecting;

/// <summary>A message, and what its feed needs to acknowledge it.</summary>
internal readonly record struct Delivery(Incoming Message, object Receipt);
