namespace Gait.Model.Messages;

/// <summary>A message on the radio topic. <paramref name="State"/> is on, off, open or closed.</summary>
internal sealed record RadioBurst(long UptimeMs, string Address, string State, int Copies);
