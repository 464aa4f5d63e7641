using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Says "online" once on each connection.</summary>
internal sealed class StatusSource(Connection connection, HomeTopics topics) : IMessageSource
{
    private int _toldOnConnection;

    public bool Write(Message message, StepTime now)
    {
        if (_toldOnConnection == connection.Count)
        {
            return false;
        }

        message.Begin(topics.Status, retain: true).Text("state", "online").Text("version", FirmwareVersion.Text).Close('}');
        return true;
    }

    public void Acknowledge(StepTime now) => _toldOnConnection = connection.Count;
}
