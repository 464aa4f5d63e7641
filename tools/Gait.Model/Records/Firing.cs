namespace Gait.Model.Records;

/// <summary>One event of one sensor. <paramref name="Active"/> is true for motion or a contact opening, false for a contact closing.</summary>
internal readonly record struct Firing(long UtcMs, string Sensor, bool Active = true);
