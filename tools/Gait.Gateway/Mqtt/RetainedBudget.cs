using Gait.Model.Messages;
using Gait.Model.Text;
using MQTTnet;
using MQTTnet.Server;

namespace Gait.Gateway.Mqtt;

/// <summary>Limits the memory that the embedded broker's retained messages take. One past the limit is delivered, but not kept.</summary>
internal sealed class RetainedBudget(Action<string> warn)
{
    /// <summary>A gateway retains under 10 KB.</summary>
    public const int MostBytesOfAHome = 256 << 10;

    public const int MostBytes = 32 << 20;

    /// <summary>About what the objects around a message, or around one of its properties, take.</summary>
    private const int OverheadBytes = 512;

    private readonly Dictionary<string, (string Home, long Bytes)> _kept = [];
    private readonly Dictionary<string, long> _bytesOfHome = [];
    private long _bytes;
    private long _nextWarningMs;

    public Task LimitAsync(InterceptingPublishEventArgs publish)
    {
        MqttApplicationMessage message = publish.ApplicationMessage;
        if (publish.ProcessPublish && message.Retain)
        {
            string home = EmbeddedAccess.HomeOf(publish.SessionItems)
                ?? (Topics.TryParse(message.Topic, out string? named, out _) ? named : "");
            lock (_kept)
            {
                message.Retain = TryKeep(message.Topic, home, message.Payload.IsEmpty ? 0 : BytesOf(message));
            }
        }

        return Task.CompletedTask;
    }

    private static long BytesOf(MqttApplicationMessage message) =>
        OverheadBytes + message.Payload.Length + (message.CorrelationData?.Length ?? 0)
        + (sizeof(char) * (message.Topic.Length + (message.ResponseTopic?.Length ?? 0) + (message.ContentType?.Length ?? 0)))
        + (message.UserProperties?.Sum(property =>
            OverheadBytes + (sizeof(char) * property.Name.Length) + property.ValueBuffer.Length) ?? 0);

    /// <summary>An empty home stands for the owner's other topics, which only the total limits. No bytes clear the topic.</summary>
    private bool TryKeep(string topic, string home, long bytes)
    {
        (string Home, long Bytes) earlier = _kept.GetValueOrDefault(topic, (home, 0));
        long ofHome = _bytesOfHome.GetValueOrDefault(home) + bytes - (earlier.Home == home ? earlier.Bytes : 0);
        if (_bytes + bytes - earlier.Bytes > MostBytes || (home.Length > 0 && ofHome > MostBytesOfAHome))
        {
            if (Environment.TickCount64 >= _nextWarningMs)
            {
                _nextWarningMs = Environment.TickCount64 + 60_000;
                warn($"The embedded broker did not retain a message on {Excerpt.Of(topic)}: it keeps {MostBytesOfAHome >> 10} KB "
                    + $"for a home, and {MostBytes >> 20} MB in all.");
            }

            return false;
        }

        Count(earlier.Home, -earlier.Bytes);
        Count(home, bytes);
        _kept.Remove(topic);
        if (bytes > 0)
        {
            _kept[topic] = (home, bytes);
        }

        return true;
    }

    private void Count(string home, long bytes)
    {
        _bytes += bytes;
        if ((_bytesOfHome[home] = _bytesOfHome.GetValueOrDefault(home) + bytes) == 0)
        {
            _bytesOfHome.Remove(home);
        }
    }
}
