namespace Gait.Gateway.Mqtt;

/// <param name="Name">The topic's last part, one of the names in Topics.</param>
/// <param name="Payload">For Payloads to read.</param>
/// <param name="Retained">Whether the broker kept it from earlier, so that it may be old.</param>
internal sealed record GatewayMessage(string Name, byte[] Payload, bool Retained);
