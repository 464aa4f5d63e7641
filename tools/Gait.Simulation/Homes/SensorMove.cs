namespace Gait.Simulation.Homes;

/// <summary>A line sensor that is knocked, and from then on looks at another spot.</summary>
/// <param name="UtcMs">When it happens.</param>
/// <param name="Place">The sensor's place in the line, 0 to 3.</param>
/// <param name="Cm">How far its view moves; positive is forward.</param>
internal sealed record SensorMove(long UtcMs, int Place, double Cm);
