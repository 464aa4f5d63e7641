using System.Net;
using System.Security.Cryptography.X509Certificates;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Gait.Server.Collecting;

/// <summary>
/// A broker in this process. Its memory ends with the process, so it does not queue for the collector: it holds back a gateway's
/// acknowledgement until the commit.
/// </summary>
internal sealed class EmbeddedFeed(StoreLoop store) : IFeed
{
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private EmbeddedBroker? _broker;

    public Task Completion => _closed.Task;

    public bool IsConnected => _broker is not null && !Completion.IsCompleted;

    public bool HasMissedRetained => false;

    /// <summary>The broker's own, once it listens with TLS.</summary>
    public X509Certificate2? Certificate { get; private set; }

    /// <summary>Returns where a client on this computer finds the broker.</summary>
    public async Task<Broker> ListenAsync(EmbeddedSettings settings, IPEndPoint endPoint, string db, Action<string> warn)
    {
        Certificate = settings.Address.CertificateFile is { } file ? PemFiles.Identity(file, settings.Address.KeyFile) : null;
        _broker = await EmbeddedBroker.StartPrivateAsync(
            settings.Access(db),
            warn,
            endPoint,
            Certificate,
            server => server.InterceptingPublishAsync += StoreAsync);
        return _broker.Broker;
    }

    public Task AcknowledgeAsync(IReadOnlyList<Delivery> deliveries)
    {
        foreach (Delivery delivery in deliveries)
        {
            ((TaskCompletionSource)delivery.Receipt).SetResult();
        }

        return Task.CompletedTask;
    }

    public void RequestRetained() => _ = OfferRetainedAsync();

    public void Send(string topic, byte[] payload) => _ = InjectAsync(topic, payload, retain: false);

    // Retained, because no subscriber's session outlasts the process, so what is published at the start would reach nobody.
    public async Task<string?> TryPublishAsync(string topic, byte[] payload, CancellationToken cancel)
    {
        if (!IsConnected)
        {
            return "The embedded broker is not running.";
        }

        await InjectAsync(topic, payload, retain: true);
        return null;
    }

    public async ValueTask DisposeAsync()
    {
        _closed.TrySetResult();
        if (_broker is not null)
        {
            await _broker.DisposeAsync();
        }
    }

    private async Task OfferRetainedAsync()
    {
        foreach (MqttApplicationMessage message in await _broker!.Server.GetRetainedMessagesAsync())
        {
            if (Topics.TryParse(message.Topic, out _, out string? name) && name is Topics.Status or Topics.Health)
            {
                var incoming = Incoming.Read(message.Topic, message.Payload, retained: true, store.NowMs);
                await store.OfferAsync(new Delivery(incoming, new TaskCompletionSource()));
            }
        }
    }

    private Task InjectAsync(string topic, byte[] payload, bool retain)
    {
        MqttApplicationMessage message = new MqttApplicationMessageBuilder()
            .WithTopic(topic)
            .WithPayload(payload)
            .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithRetainFlag(retain)
            .Build();
        return _broker?.Server.InjectApplicationMessage(new InjectedMqttApplicationMessage(message) { SenderClientId = "collector" })
            ?? Task.CompletedTask;
    }

    private async Task StoreAsync(InterceptingPublishEventArgs publish)
    {
        MqttApplicationMessage message = publish.ApplicationMessage;
        if (!publish.ProcessPublish || !Topics.TryParse(message.Topic, out _, out string? name) || !BrokerFeed.Names.Contains(name))
        {
            return;
        }

        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var incoming = Incoming.Read(message.Topic, message.Payload, retained: false, store.NowMs);
        await store.OfferAsync(new Delivery(incoming, stored));
        if (await Task.WhenAny(stored.Task, _closed.Task) != stored.Task)
        {
            // Hanging up sends no acknowledgement, so the gateway keeps the record.
            publish.ProcessPublish = false;
            publish.CloseConnection = true;
        }
    }
}
