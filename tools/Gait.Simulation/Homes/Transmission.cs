namespace Gait.Simulation.Homes;

/// <summary>One burst, as its sender begins it.</summary>
/// <param name="UtcMs">The start of the first copy's leader.</param>
/// <param name="Sensor">The sender. Each keeps its own repeat period.</param>
/// <param name="Signal">What the burst means.</param>
/// <param name="Code">What it carries; null for a sensor without an address, which only event logs know.</param>
internal readonly record struct Transmission(long UtcMs, string Sensor, Signal Signal, X10Code? Code);

/// <summary>Why a sensor transmits.</summary>
internal enum Signal
{
    Motion,

    /// <summary>OFF, a while after the last motion.</summary>
    Still,

    Opened,
    Closed,

    /// <summary>A security sensor's hourly repeat of its state.</summary>
    Heartbeat,

    Dusk,
    Dawn,
}
