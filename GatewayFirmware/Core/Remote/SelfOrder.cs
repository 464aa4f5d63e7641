using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Remote;

/// <summary>
/// Publishes an order on the gateway's own <c>config</c> topic, for a trial that needs one to arrive. An acknowledgement proves
/// less, because under MQTT 3.1.1 a broker also acknowledges a message that its access rules drop.
/// </summary>
internal sealed class SelfOrder(HomeTopics topics) : IMessageSource
{
    public const string Confirm = "id=1\n{\"do\":\"confirm\"}\n";
    public const string UpdateState = "id=1\n{\"do\":\"update\",\"step\":\"state\"}\n";

    /// <summary>The wait doubles, because a broker that forbids the topic may end the connection each time.</summary>
    private const int FirstWaitMs = 15 * Millis.Second;

    private string? _order;
    private int _waitMs;
    private long _sendAtMs;

    /// <summary>Sends this order now and then, until it is called with another or with null.</summary>
    public void Repeat(string? order)
    {
        if (order != _order)
        {
            _order = order;
            _waitMs = FirstWaitMs;
            _sendAtMs = Millis.LongAgo;
        }
    }

    public bool Write(Message message, StepTime now)
    {
        if (_order == null || !now.Reached(_sendAtMs))
        {
            return false;
        }

        _sendAtMs = now.Ms + _waitMs;
        _waitMs = Integers.Min(2 * _waitMs, Millis.Hour);
        message.Plain(topics.Config, _order, retain: false);
        return true;
    }

    public void Acknowledge(StepTime now)
    {
    }
}
