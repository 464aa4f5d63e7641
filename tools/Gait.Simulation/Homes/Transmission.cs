namespace Gait.Simulation.Homes;

/// <summary>One burst, as its sender begins it.</summary>
/// <param name="UtcMs">The start of the first copy's leader.</param>
/// <param name="Sensor">The sender. Each keeps its own repeat period.</param>
/// <param name="Signal">What the burst means.</param>
/// <param name="Code">What it carries; null for a sensor without an address, which only event logs know.</param>
internal readonly record struct Transmission(long UtcMs, string Sensor, Signal Signal, X10Code? Code);
