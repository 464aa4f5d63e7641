namespace Gait.Model.Homes;

/// <param name="Id">The sensor's name in messages and event logs.</param>
/// <param name="Address">"B9" for a standard sensor, "SEC-D9" for a security sensor, null for one that is wired or that only logs know.</param>
/// <param name="Room">The room that it watches.</param>
/// <param name="Kind">What a firing means.</param>
internal sealed record Sensor(string Id, string? Address = null, string? Room = null, SensorKind Kind = SensorKind.Motion)
{
    /// <summary>The GPIO of a wired sensor.</summary>
    public int? Pin { get; init; }

    /// <summary>Its pin is low, and not high, while there is motion or the door is open.</summary>
    public bool ActiveLow { get; init; }

    /// <summary>Where the gateway hears it, as the radio topic words that: its address, or "GPIO4". Null if only logs know it.</summary>
    public string? Source => Pin is { } pin ? PinName.Of(pin) : Address;
}

internal enum SensorKind
{
    Motion,

    /// <summary>A contact on an inner door or a cupboard.</summary>
    Contact,

    /// <summary>A contact on a door that leads out of the home.</summary>
    Entrance,
}
