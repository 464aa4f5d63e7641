using System.Collections.Concurrent;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using MQTTnet;

namespace Gait.Gateway.Mqtt;

/// <summary>Clears what a broker keeps of a home for every new subscriber.</summary>
internal static class RetainedMessages
{
    /// <summary>MQTT does not mark the last retained message of a subscription.</summary>
    private static readonly TimeSpan ComeWithin = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Returns what the broker refused, and so still holds. Throws a <see cref="JobFailedException"/> if it cannot be asked.
    /// </summary>
    public static async Task<List<string>> ClearAsync(BrokerConnection connection, Home home, TimeSpan timeLimit, CancellationToken cancel)
    {
        // An account may be let to clear these though it may not read them.
        ConcurrentQueue<string> topics =
            new(((string[])[Topics.Status, Topics.Health, Topics.Config]).Select(name => Topics.Of(home.Name, name)));
        List<string> refused = [];
        using IMqttClient client = await connection.LogInAsToolAsync(home.Name, cancel);
        client.ApplicationMessageReceivedAsync += received =>
        {
            if (received.ApplicationMessage.Retain)
            {
                topics.Enqueue(received.ApplicationMessage.Topic);
            }

            return Task.CompletedTask;
        };
        BrokerFailure? failure = await connection.TryCallAsync(
            async limit =>
            {
                await client.TrySubscribeAsync([Topics.Of(home.Name, "#")], limit);
                string discovery = $"homeassistant/sensor/gait-{home.Name.Replace('.', '_')}/+/config";
                if (await client.TrySubscribeAsync([discovery], limit) is not null && home.HomeAssistant)
                {
                    refused.Add(discovery);
                }

                await Task.Delay(ComeWithin, limit);
                foreach (string topic in topics.Distinct())
                {
                    refused.AddRange(await client.TryPublishAsync(topic, [], retain: true, limit) is null ? [] : [topic]);
                }

                return null;
            },
            ComeWithin + timeLimit,
            cancel);
        await client.TryDisconnectAsync();
        return failure is null ? refused : throw new JobFailedException(failure.Message);
    }
}
