using Gait.Model.Messages;
using Gait.Server.Alarms;
using Gait.Server.Collecting;

namespace Gait.Server.Delivering;

/// <summary>Publishes over the collector's connection, since a broker may allow each account only one.</summary>
internal sealed class MqttChannel(Func<Collector?> collector) : IChannel
{
    public const string Word = "mqtt";

    public string Name => Word;

    public bool IsReady => collector()?.IsConnected == true;

    public Task<string?> TrySendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel) =>
        collector()!.TryPublishAsync(Topics.Of(alarms.Single().Home, Topics.Alarm), alarms.Single().Payload(), cancel);
}
