using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using MQTTnet;

namespace Gait.Cli.Serving;

/// <summary>`gait serve --test-alarm`. It opens neither database nor port, so it can run beside the service.</summary>
internal static class TestAlarm
{
    private static readonly TimeSpan LongestPublish = TimeSpan.FromSeconds(10);

    /// <param name="broker">Null for an embedded broker that cannot be tried.</param>
    /// <param name="webhook">Null if there is none.</param>
    /// <param name="mail">Null if there is none.</param>
    /// <param name="terminal">Gets a line for each channel.</param>
    /// <param name="stop">Ctrl+C.</param>
    public static async Task SendAsync(
        BrokerConnection? broker, WebhookSettings? webhook, MailSettings? mail, Terminal terminal, CancellationToken stop)
    {
        Alarm alarm = ServiceNotice.Of(TimeProvider.System.NowMs(), "This is a test of GaitGateway's alarms. Nothing is wrong.");
        using WebhookChannel? posting = webhook is null ? null : new WebhookChannel(webhook, TimeProvider.System);
        IChannel?[] channels =
        [
            broker is null ? null
                : new MqttChannel(() => true, (topic, payload, cancel) => TryPublishAsync(broker, topic, payload, cancel)),
            posting,
            .. mail is null ? [] : MailChannel.AllOf(mail, () => null),
        ];
        if (broker is null)
        {
            terminal.Out.WriteLine($"{MqttChannel.Word}: not tried. The embedded broker can be tried only while it runs, and without TLS.");
        }

        List<string> failed = [];
        foreach (IChannel channel in channels.OfType<IChannel>())
        {
            Answer answer = await channel.AttemptAsync([alarm], stop);
            stop.ThrowIfCancellationRequested();
            terminal.Out.WriteLine($"{Channels.InWords(channel.Name)}: {(answer.IsTaken ? "sent" : "FAILED")}. {answer.Text}");
            failed.AddRange(answer.IsTaken ? [] : [Channels.InWords(channel.Name)]);
        }

        if (failed.Count > 0)
        {
            throw new JobFailedException($"The test alarm was not sent by {string.Join(", ", failed)}.");
        }
    }

    // Its own client id and a clean session leave the collector's session alone.
    private static async Task<string?> TryPublishAsync(BrokerConnection broker, string topic, byte[] payload, CancellationToken cancel)
    {
        using IMqttClient client = BrokerConnection.NewClient();
        BrokerFailure? failure = await broker.TryConnectAsync(client, broker.Options($"gait.test.{Guid.NewGuid():N}").Build(), cancel)
            ?? await broker.TryCallAsync(limit => client.TryPublishAsync(topic, payload, retain: false, limit), LongestPublish, cancel);
        await client.TryDisconnectAsync();
        return failure?.Message;
    }
}
