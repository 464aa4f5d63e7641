namespace Gait.Simulation.Homes;

/// <summary>Time passing with nobody in view of a sensor. At either end of a script it lengthens the recording.</summary>
internal sealed record IdleTime(long UtcMs) : Movement(UtcMs);
