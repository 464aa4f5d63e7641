namespace Gait.Model.Messages;

/// <summary>A gateway's word for a condition, with the sensor where one is meant.</summary>
internal sealed record Alert(string Name, string? Sensor = null)
{
    /// <summary>As in "low-battery (door)".</summary>
    public override string ToString() => Sensor is null ? Name : $"{Name} ({Sensor})";
}
