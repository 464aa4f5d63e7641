using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Something that has messages to publish. It offers the same one again until that is acknowledged.</summary>
internal interface IMessageSource
{
    /// <summary>Writes the next message, or returns false when there is none for now.</summary>
    bool Write(Message message, StepTime now);

    /// <summary>The broker has the message last written.</summary>
    void Acknowledge(StepTime now);
}
