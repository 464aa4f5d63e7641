namespace Gait.Simulation.Households;

/// <summary>A simulated resident who wears a tag. Speeds are in m/s.</summary>
internal sealed record Wearer(string Name, double MeanSpeed, double SpeedSd = 0.1);
