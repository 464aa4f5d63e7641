namespace Gait.Simulation.Homes;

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
