namespace Gait.Model.Homes;

/// <summary>A route by its sensors' ids in walking order, with the distance from first to last where it was measured.</summary>
internal sealed record WalkingPath(string Name, IReadOnlyList<string> Sensors, double? LengthCm = null);
