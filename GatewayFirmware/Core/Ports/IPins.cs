namespace GatewayFirmware.Ports;

/// <summary>The pins of the wired sensors. The host opens those that the settings in force name.</summary>
internal interface IPins
{
    /// <summary>When the edge last taken happened, on <see cref="IClock.MonotonicUs"/>. Only flash work may delay it.</summary>
    long EdgeAtUs { get; }

    /// <summary>The oldest waiting edge, packed as <see cref="Edge"/> says, or -1 when none waits. It never blocks.</summary>
    int TakeEdge();
}
