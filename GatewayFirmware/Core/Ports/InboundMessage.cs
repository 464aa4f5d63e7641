namespace GatewayFirmware.Ports;

/// <summary>A message from the broker.</summary>
internal sealed class InboundMessage(string topic, byte[] payload)
{
    public readonly string Topic = topic;
    public readonly byte[] Payload = payload;

    /// <summary>The board had no room for the payload, and left it out.</summary>
    public bool IsTooLarge;
}
