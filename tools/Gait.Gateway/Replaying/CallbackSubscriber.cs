using GatewayFirmware.Emulation;

namespace Gait.Gateway.Replaying;

/// <summary>Hands each message that an emulated board publishes to a callback.</summary>
internal sealed class CallbackSubscriber(Action<PublishedMessage> receive) : ISubscriber
{
    public void OnMessage(string topic, byte[] payload, int length, bool retain) => receive(new PublishedMessage(topic, payload[..length]));
}
