namespace Gait.Simulation.Homes;

/// <summary>Something that a person really did. A script is a sequence of these in time order.</summary>
internal abstract record Movement(long UtcMs);
