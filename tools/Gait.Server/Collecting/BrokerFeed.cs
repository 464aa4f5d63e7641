using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Text;
using GatewayFirmware.Ports;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;

namespace Gait.Server.Collecting;

/// <summary>A lasting session at a broker, reconnected for ever.</summary>
internal sealed class BrokerFeed : IFeed
{
    public static readonly string[] Names = [Topics.Walk, Topics.Events, Topics.Health, Topics.Reply, Topics.Status];

    private const uint SessionExpiryS = 7 * 86_400;
    private const int ShortestPauseMs = 250;
    private const int LongestPauseMs = 5000;

    /// <summary>MQTTnet reads a packet whole before it can be refused, so the broker is asked to send none that is larger.</summary>
    private const uint LargestPacketBytes = 1 << 20;

    private readonly BrokerConnection _connection;
    private readonly CollectorOptions _options;
    private readonly string _clientId;
    private readonly StoreLoop _store;
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _subscribed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly AccessProbe _probe;
    private volatile bool _hasMissedRetained;
    private volatile BrokerLink? _current;
    private volatile BufferedChannel? _channel;
    private string? _lastFailure;
    private int _warnedOfRefusal;

    public BrokerFeed(BrokerConnection connection, CollectorOptions options, string clientId, StoreLoop store)
    {
        _connection = connection;
        _options = options;
        _clientId = clientId;
        _store = store;
        _probe = new AccessProbe(connection);
        Completion = Task.Run(ReconnectAsync);
    }

    public Task Completion { get; }

    /// <summary>Ends once the first subscription stands.</summary>
    public Task Subscribed => _subscribed.Task;

    public bool IsConnected => _current is not null;

    public bool HasMissedRetained => _hasMissedRetained;

    private ILogger Log => _options.Log;

    public void RequestRetained()
    {
        if (_current is { } link)
        {
            _hasMissedRetained = false;
            _ = SubscribeAgainAsync(link.Client);
        }
    }

    public async Task AcknowledgeAsync(IReadOnlyList<Delivery> deliveries)
    {
        foreach (Delivery delivery in deliveries)
        {
            var received = (MqttApplicationMessageReceivedEventArgs)delivery.Receipt;
            await BrokerLink.QuietlyAsync(() => received.AcknowledgeAsync(CancellationToken.None));
        }

        await BrokerLink.QuietlyAsync(() => _channel!.FlushAsync(CancellationToken.None));
    }

    public void Send(string topic, byte[] payload) => _ = SendAsync(topic, payload);

    public Task<string?> TryPublishAsync(string topic, byte[] payload, CancellationToken cancel) =>
        _current?.TryPublishAsync(topic, payload, cancel) ?? Task.FromResult<string?>(BrokerLink.Gone);

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _closing.Dispose();
    }

    private async Task SendAsync(string topic, byte[] payload)
    {
        if (await TryPublishAsync(topic, payload, _closing.Token) is { } refusal and not BrokerLink.Gone
            && Interlocked.Exchange(ref _warnedOfRefusal, 1) == 0)
        {
            Log.LogWarning("{Refusal} Until then, missing walks cannot be asked for.", refusal);
        }
    }

    private async Task ReconnectAsync()
    {
        for (int pauseMs = ShortestPauseMs; ; pauseMs = Math.Min(2 * pauseMs, LongestPauseMs))
        {
            long startedMs = Environment.TickCount64;
            BrokerFailure failure = await ServeAsync();
            bool mayPass = failure.Fault is LinkFault.NoNetwork or LinkFault.Dns or LinkFault.Unreachable or LinkFault.Timeout;
            if (!mayPass && !Subscribed.IsCompleted)
            {
                throw new JobFailedException(failure.Message);
            }

            if (failure.Message != _lastFailure)
            {
                Log.LogWarning("{Failure} Trying again.", failure.Message);
                _lastFailure = failure.Message;
            }

            pauseMs = Environment.TickCount64 - startedMs > LongestPauseMs ? ShortestPauseMs : pauseMs;
            await Task.Delay(pauseMs, _closing.Token);
        }
    }

    // Each connection has its own client, so that a late acknowledgement cannot retire another message with the same packet id.
    private async Task<BrokerFailure> ServeAsync()
    {
        MqttClientOptions lasting = _connection.Options(_clientId)
            .WithCleanStart(false)
            .WithSessionExpiryInterval(SessionExpiryS)
            .WithReceiveMaximum(StoreLoop.Window)
            .WithMaximumPacketSize(LargestPacketBytes)
            .Build();
        using var channel = new BufferedChannel(lasting);
        using IMqttClient client = new MqttClientFactory().CreateMqttClient(channel);
        _channel = channel;
        var ended = new TaskCompletionSource<BrokerFailure>(TaskCreationOptions.RunContinuationsAsynchronously);
        var pacer = new ReadPacer(client);
        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.ApplicationMessageReceivedAsync += async received =>
        {
            // An acknowledgement before the subscription could put the broker's whole queue in front of its answer.
            received.AutoAcknowledge = false;
            await asked.Task;
            pacer.Taken();
            await ReceiveAsync(received);
        };
        client.DisconnectedAsync += end =>
            Task.FromResult(ended.TrySetResult(BrokerFailure.Of(LinkFault.Dropped, _connection.Broker, CauseOf(end))));
        try
        {
            MqttClientConnectResult terms = new();
            if (await _connection.TryConnectAsync(client, lasting, answer => terms = answer, _closing.Token) is { } failure)
            {
                return failure;
            }

            Task<BrokerFailure?> subscribing = SubscribeAsync(client);
            asked.SetResult();
            if (await subscribing is { } refusal)
            {
                return refusal.Fault == LinkFault.Dropped && !client.IsConnected ? await ended.Task.WaitAsync(_closing.Token) : refusal;
            }

            var link = new BrokerLink(client, terms);
            if (!Subscribed.IsCompleted)
            {
                await WarnOfLimitsAsync(link, terms);
            }

            _hasMissedRetained = true;
            _current = link;
            _lastFailure = null;
            Log.LogInformation("Collecting from {Broker} as {ClientId}.", BrokerUrl.Format(_connection.Broker), _clientId);
            _subscribed.TrySetResult();
            return await ended.Task.WaitAsync(_closing.Token);
        }
        finally
        {
            _current = null;
            asked.TrySetCanceled();
            await client.TryDisconnectAsync();
        }
    }

    private async Task<BrokerFailure?> SubscribeAsync(IMqttClient client)
    {
        var filters = new MqttClientSubscribeOptionsBuilder();
        foreach (string name in Names)
        {
            // Every collector reads all statuses: shared, a will and the next "online" could be stored in the wrong order.
            string share = _options.Group is null || name == Topics.Status ? "" : $"$share/{_options.Group}/";
            filters.WithTopicFilter(
                share + Topics.OfAllHomes(name),
                MqttQualityOfServiceLevel.AtLeastOnce,
                retainHandling: MqttRetainHandling.SendAtSubscribeIfNewSubscriptionOnly);
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token);
        limit.CancelAfter(_connection.TimeLimit);
        try
        {
            MqttClientSubscribeResult result = await client.SubscribeAsync(filters.Build(), limit.Token);
            return result.Items.FirstOrDefault(item => item.ResultCode != MqttClientSubscribeResultCode.GrantedQoS1) is { } refused
                ? BrokerFailure.Of(LinkFault.Refused, _connection.Broker, $"QoS 1 on {refused.TopicFilter.Topic} ({refused.ResultCode})")
                : null;
        }
        catch (Exception e) when (MqttErrors.IsLinkError(e))
        {
            _closing.Token.ThrowIfCancellationRequested();
            return BrokerFailure.Of(limit.IsCancellationRequested ? LinkFault.Timeout : LinkFault.Dropped, _connection.Broker);
        }
    }

    private async Task WarnOfLimitsAsync(BrokerLink link, MqttClientConnectResult terms)
    {
        if (terms.SessionExpiryInterval is > 0 and < SessionExpiryS and uint keptS)
        {
            Log.LogWarning(
                "The broker keeps this collector's session for only {Time}. After a longer stop, walks must be fetched from the gateways.",
                Spans.Describe(keptS * 1000L));
        }

        if (await _probe.RunAsync(link, () => SubscribeAgainAsync(link.Client), _closing.Token) is { } warning)
        {
            Log.LogWarning("{Warning}", warning);
        }
    }

    private string CauseOf(MqttClientDisconnectedEventArgs end) => end.Reason switch
    {
        MqttClientDisconnectReason.SessionTakenOver => $"another collector took the client id {_clientId}; each needs its own --client-id",
        MqttClientDisconnectReason.NormalDisconnection or MqttClientDisconnectReason.UnspecifiedError when end.ReasonString is null =>
            $"the broker gave no reason: it went, or another collector took the client id {_clientId}",
        _ => $"the broker's reason: {end.Reason}{(end.ReasonString is { } words ? $", {Excerpt.Of(words)}" : "")}",
    };

    // A shared subscription gets no retained messages, so a group's collector takes health through one of its own for a moment.
    private Task SubscribeAgainAsync(IMqttClient client) => BrokerLink.QuietlyAsync(async () =>
    {
        string health = Topics.OfAllHomes(Topics.Health);
        await client.TrySubscribeAsync([Topics.OfAllHomes(Topics.Status), health], _closing.Token);
        if (_options.Group is not null)
        {
            await client.UnsubscribeAsync(health, _closing.Token);
        }
    });

    private Task ReceiveAsync(MqttApplicationMessageReceivedEventArgs received)
    {
        _probe.NoteMessage();
        MqttApplicationMessage message = received.ApplicationMessage;
        return _store.OfferAsync(new Delivery(Incoming.Read(message.Topic, message.Payload, message.Retain, _store.NowMs), received));
    }
}
