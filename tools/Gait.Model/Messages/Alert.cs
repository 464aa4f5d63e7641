namespace Gait.Model.Messages;

/// <summary>Something in a home that needs attention, with the sensor where one is meant. <see cref="AlertGuide"/> explains it.</summary>
internal sealed record Alert(string Name, string? Sensor = null)
{
    /// <summary>As in "low-battery (door)".</summary>
    public override string ToString() => Sensor is null ? Name : $"{Name} ({Sensor})";
}
