namespace Gait.Simulation.Homes;

/// <summary>Motion in full view of one sensor, or a contact opening (active) or closing.</summary>
internal sealed record Motion(long UtcMs, string Sensor, bool Active = true) : Movement(UtcMs);
