using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;

namespace Gait.Cli.Tests.Updating;

/// <summary>A link that sends nothing once the power has failed, though the step in which that happened runs to its end.</summary>
internal sealed class PoweredLink(IMqttLink link, EmulatedFlash power) : IMqttLink
{
    public LinkState State => link.State;

    public LinkFault Fault => link.Fault;

    public void Connect(LinkRequest request) => link.Connect(request);

    public void Proceed() => link.Proceed();

    public int Publish(string topic, byte[] payload, int length, bool retain) =>
        power.PowerIsOff ? 0 : link.Publish(topic, payload, length, retain);

    public int TakeAcknowledged() => link.TakeAcknowledged();

    public InboundMessage? TakeMessage() => link.TakeMessage();

    public void Close() => link.Close();
}
