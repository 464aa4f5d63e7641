namespace Gait.Gateway.Replaying;

/// <summary>A burst from any address, worded as on the <c>radio</c> topic.</summary>
internal sealed record HeardBurst(long AtMs, string Address, string State, int Copies);
