namespace GatewayFirmware.Ports;

internal enum LinkState
{
    Closed,
    Connecting,

    /// <summary>The broker has shown a sign of life, and the link waits for <see cref="IMqttLink.Proceed"/>.</summary>
    Answered,

    Open,
}
