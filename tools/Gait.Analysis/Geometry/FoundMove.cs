namespace Gait.Analysis.Geometry;

/// <summary>A move of the line, as the stored times show it.</summary>
/// <param name="FirstWalk">The place of the first walk after the move, in the list that was searched.</param>
/// <param name="Sensor">The sensor's place in the line; null where the move cannot be put down to one.</param>
/// <param name="MovedCm">How far it went, positive toward the last sensor.</param>
/// <param name="Points">Where the sensors fire after it, on the scale of the walks before; null with no sensor.</param>
/// <param name="GatewayPoints">Where the gateway took them to fire.</param>
internal sealed record FoundMove(
    int FirstWalk, int? Sensor = null, double? MovedCm = null, FiringPoints? Points = null, FiringPoints? GatewayPoints = null)
{
    /// <summary>Another sensor is out of place too. A gateway makes up for one only, and flags most walks after that.</summary>
    public bool JoinsAnother { get; init; }
}
