namespace Gait.Simulation.Homes;

/// <summary>Somewhere to be in a simulated home.</summary>
/// <param name="Sensor">The sensor that watches it, if any.</param>
/// <param name="AlongCm">Its position along the corridor, on the line's tape measure.</param>
/// <param name="AsideCm">How far it lies off the corridor. At 0, everyone who goes by is seen.</param>
internal sealed record Place(string? Sensor, double AlongCm, double AsideCm)
{
    public double DistanceCm(Place other) => AsideCm + Math.Abs(AlongCm - other.AlongCm) + other.AsideCm;
}
