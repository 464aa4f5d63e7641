namespace Gait.Server.Delivering;

/// <summary>The alarms that one channel has yet to send.</summary>
/// <param name="Channel">Its name.</param>
/// <param name="Count">How many wait.</param>
/// <param name="OldestMs">When the oldest of them was raised.</param>
/// <param name="Failure">Why an attempt failed; null when none has.</param>
internal sealed record Backlog(string Channel, long Count, long OldestMs, string? Failure);
