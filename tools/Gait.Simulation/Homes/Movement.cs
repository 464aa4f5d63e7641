namespace Gait.Simulation.Homes;

/// <summary>Something that a person really did. A script is a sequence of these in time order.</summary>
internal abstract record Movement(long UtcMs);

/// <summary>Motion in full view of one sensor, or a contact opening (active) or closing.</summary>
internal sealed record Motion(long UtcMs, string Sensor, bool Active = true) : Movement(UtcMs);
