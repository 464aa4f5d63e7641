using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using GatewayFirmware.Ports;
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

    /// <summary>No home can have this name.</summary>
    private const string ProbedHome = "@probe";

    private static readonly TimeSpan RetainedComeWithin = TimeSpan.FromSeconds(5);

    private readonly BrokerConnection _connection;
    private readonly CollectorOptions _options;
    private readonly string _clientId;
    private readonly StoreLoop _store;
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _subscribed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _received = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _hasMissedRetained;
    private volatile IMqttClient? _current;
    private volatile BufferedChannel? _channel;
    private string? _lastFailure;
    private int _warnedOfRefusal;

    public BrokerFeed(BrokerConnection connection, CollectorOptions options, string clientId, StoreLoop store)
    {
        _connection = connection;
        _options = options;
        _clientId = clientId;
        _store = store;
        Completion = Task.Run(ReconnectAsync);
    }

    public Task Completion { get; }

    /// <summary>Ends once the first subscription stands.</summary>
    public Task Subscribed => _subscribed.Task;

    public bool IsConnected => _current is not null;

    public bool HasMissedRetained => _hasMissedRetained;

    public void RequestRetained()
    {
        if (_current is { } client)
        {
            _hasMissedRetained = false;
            _ = QuietlyAsync(() => SubscribeAgainAsync(client));
        }
    }

    public async Task AcknowledgeAsync(IReadOnlyList<Delivery> deliveries)
    {
        foreach (Delivery delivery in deliveries)
        {
            await QuietlyAsync(() => ((MqttApplicationMessageReceivedEventArgs)delivery.Receipt).AcknowledgeAsync(CancellationToken.None));
        }

        await QuietlyAsync(() => _channel!.FlushAsync(CancellationToken.None));
    }

    public void Send(string topic, byte[] payload)
    {
        if (_current is { } client)
        {
            _ = QuietlyAsync(async () =>
            {
                string? refused = await client.TryPublishAsync(topic, payload, retain: false, _closing.Token);
                if (refused is not null && Interlocked.Exchange(ref _warnedOfRefusal, 1) == 0)
                {
                    _options.Warn($"The broker refused {refused}, so missing walks cannot be asked for. Check its access list.");
                }
            });
        }
    }

    public async Task<string?> TryPublishAsync(string topic, byte[] payload, CancellationToken cancel)
    {
        string? failure = "There is no connection to the broker.";
        if (_current is { } client)
        {
            await QuietlyAsync(async () => failure = await client.TryPublishAsync(topic, payload, retain: false, cancel) is { } refused
                ? $"The broker refused {refused}. Check its access list."
                : null);
        }

        return failure;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _closing.Dispose();
    }

    private static async Task QuietlyAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception e) when (MqttErrors.IsLinkError(e) || e is NullReferenceException)
        {
            // The connection has gone, and the message will come again. MQTTnet sends through a null adapter once it has cleaned up.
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
                _options.Warn($"{failure.Message} Trying again.");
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
            .Build();
        using var channel = new BufferedChannel(lasting);
        using IMqttClient client = new MqttClientFactory().CreateMqttClient(channel);
        _channel = channel;
        var ended = new TaskCompletionSource<MqttClientDisconnectReason>(TaskCreationOptions.RunContinuationsAsynchronously);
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
        client.DisconnectedAsync += end => Task.FromResult(ended.TrySetResult(end.Reason));
        try
        {
            if (await _connection.TryConnectAsync(client, lasting, _closing.Token) is { } failure)
            {
                return failure;
            }

            Task<BrokerFailure?> subscribing = SubscribeAsync(client);
            asked.SetResult();
            if (await subscribing is { } refusal)
            {
                return refusal;
            }

            if (!Subscribed.IsCompleted)
            {
                await ProveAccessAsync(client);
            }

            _hasMissedRetained = true;
            _current = client;
            _lastFailure = null;
            _options.Note($"Collecting from {BrokerUrl.Format(_connection.Broker)} as {_clientId}.");
            _subscribed.TrySetResult();
            bool takenOver = await ended.Task.WaitAsync(_closing.Token) == MqttClientDisconnectReason.SessionTakenOver;
            string cause = $"{(takenOver ? "" : "the broker went, or ")}another collector took this client id";
            return BrokerFailure.Of(LinkFault.Dropped, _connection.Broker, cause);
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

    /// <summary>
    /// An access list grants every subscription and then delivers nothing, but it does refuse a message. So an account is proven by
    /// being let to command a home that is not its own, or else by a message that reaches it. An account that may only read looks
    /// the same as an unknown one until a gateway has connected, so a failed proof is a warning.
    /// </summary>
    private async Task ProveAccessAsync(IMqttClient client)
    {
        string? refused = null;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token);
        limit.CancelAfter(_connection.TimeLimit);
        byte[] command = GatewayCommand.Health.Encode(CommandIds.Next());
        await QuietlyAsync(async () => refused = await client.TryPublishAsync(Topics.Of(ProbedHome, Topics.Command), command, false, limit.Token));
        if (refused is null)
        {
            return;
        }

        await QuietlyAsync(() => SubscribeAgainAsync(client));
        await _received.Task.WaitAsync(RetainedComeWithin, _closing.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _closing.Token.ThrowIfCancellationRequested();
        string who = _connection.Broker.User ?? "a login without a user name";
        _options.Warn(_received.Task.IsCompleted
            ? $"The broker's access list does not make {who} a collector: it may miss homes, and cannot ask them for missing walks."
            : $"The broker let {who} log in, but its access list refuses that account's commands and nothing reaches it. "
                + "NOTHING MAY BE COLLECTED. Log in with the collector's account, as a rule --user @collector.");
    }

    // A shared subscription gets no retained messages, so a group's collector takes health through one of its own for a moment.
    private async Task SubscribeAgainAsync(IMqttClient client)
    {
        string health = Topics.OfAllHomes(Topics.Health);
        await client.TrySubscribeAsync([Topics.OfAllHomes(Topics.Status), health], _closing.Token);
        if (_options.Group is not null)
        {
            await client.UnsubscribeAsync(health, _closing.Token);
        }
    }

    private Task ReceiveAsync(MqttApplicationMessageReceivedEventArgs received)
    {
        _received.TrySetResult();
        MqttApplicationMessage message = received.ApplicationMessage;
        var incoming = Incoming.Read(message.Topic, message.Payload, message.Retain, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        return _store.OfferAsync(new Delivery(incoming, received));
    }
}
