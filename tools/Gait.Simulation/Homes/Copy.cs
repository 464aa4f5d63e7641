namespace Gait.Simulation.Homes;

/// <summary>One frame of a burst on the air. It is spoiled when another overlaps it.</summary>
internal readonly record struct Copy(double StartMs, double EndMs, X10Code Code, double Strength, bool Spoiled = false);
