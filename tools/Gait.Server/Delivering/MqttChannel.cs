using Gait.Model.Messages;
using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

/// <summary>Publishes over the collector's connection, since a broker may allow each account only one.</summary>
internal sealed class MqttChannel(CollectorWorker collecting) : IChannel
{
    public const string Word = "mqtt";

    public string Name => Word;

    public bool IsReady => collecting.IsConnected;

    public Task<string?> TrySendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel) =>
        collecting.Collector!.TryPublishAsync(Topics.Of(alarms.Single().Home, Topics.Alarm), alarms.Single().Payload(), cancel);
}
