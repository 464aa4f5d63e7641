using MQTTnet;
using MQTTnet.Protocol;

namespace Gait.Gateway.Mqtt;

/// <summary>QoS 1 calls. MQTT 5 carries a refusal inside the acknowledgement, where it is easily taken for success.</summary>
internal static class MqttClientExtensions
{
    /// <summary>Returns null when the broker accepted the message, and otherwise what it refused.</summary>
    public static async Task<string?> TryPublishAsync(
        this IMqttClient client, string topic, byte[] payload, bool retain, CancellationToken cancel)
    {
        MqttClientPublishResult result =
            await client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain, cancel);
        return result.IsSuccess ? null : $"a message on {topic} ({result.ReasonCode})";
    }

    /// <summary>Returns null when the broker accepted every subscription, and otherwise what it refused.</summary>
    public static async Task<string?> TrySubscribeAsync(this IMqttClient client, IEnumerable<string> filters, CancellationToken cancel)
    {
        var options = new MqttClientSubscribeOptionsBuilder();
        foreach (string filter in filters)
        {
            options.WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce);
        }

        MqttClientSubscribeResult result = await client.SubscribeAsync(options.Build(), cancel);
        return result.Items
            .Where(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)
            .Select(item => $"a subscription to {item.TopicFilter.Topic} ({item.ResultCode})")
            .FirstOrDefault();
    }
}
