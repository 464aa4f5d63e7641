using Gait.Model.Messages;
using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

/// <param name="isConnected">Whether there is a connection to the broker.</param>
/// <param name="tryPublish">Returns null once the broker has a payload for a topic, and otherwise the cause.</param>
internal sealed class MqttChannel(Func<bool> isConnected, Func<string, byte[], CancellationToken, Task<string?>> tryPublish) : IChannel
{
    public const string Word = "mqtt";

    public string Name => Word;

    public bool IsReady => isConnected();

    /// <summary>Publishes over the collector's connection, since a broker may allow each account only one.</summary>
    public static MqttChannel Over(CollectorWorker collecting) =>
        new(() => collecting.IsConnected, (topic, payload, cancel) => collecting.Collector!.TryPublishAsync(topic, payload, cancel));

    public async Task<Answer> SendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel)
    {
        string topic = Topics.Of(alarms.Single().Home, Topics.Alarm);
        string? failure = await tryPublish(topic, alarms.Single().Payload(), cancel);
        return new Answer(failure is null, failure ?? $"The broker took it on {topic}.");
    }
}
