using System.Buffers;
using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Threading.Channels;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using GatewayFirmware.Ports;
using MQTTnet;

namespace Gait.Gateway.Mqtt;

/// <summary>Talks to one home's gateway through the broker. Every failure is a <see cref="JobFailedException"/>.</summary>
internal sealed class GatewayClient : IAsyncDisposable
{
    private static readonly string[] Watched = [Topics.Status, Topics.Health, Topics.Walk, Topics.Events, Topics.Reply, Topics.Radio];

    private readonly Channel<GatewayMessage> _messages = Channel.CreateUnbounded<GatewayMessage>();
    private readonly ConcurrentDictionary<long, TaskCompletionSource<Reply>> _awaited = new();
    private readonly BrokerConnection _connection;
    private readonly IMqttClient _client;

    /// <summary>A gateway cannot read the id of a message that is too large for it. It may be another's, so it ends no wait.</summary>
    private string? _refusalWithoutId;

    private GatewayClient(string home, BrokerConnection connection, IMqttClient client)
    {
        Home = home;
        _connection = connection;
        _client = client;
        client.ApplicationMessageReceivedAsync += OnMessage;
        client.DisconnectedAsync += OnDisconnected;
    }

    public string Home { get; }

    public Broker Broker => _connection.Broker;

    public bool IsConnected => _client.IsConnected;

    /// <summary>The latest status, retained or live; null while the broker has shown none.</summary>
    public GatewayStatus? Status { get; private set; }

    /// <summary>Connects to the home file's broker as its `broker.user`, or else under the home's name.</summary>
    public static Task<GatewayClient> ConnectAsync(Home home, string? password, CancellationToken cancel)
    {
        Broker broker = home.Broker ?? throw new BadInputException($"The home file of {home.Name} has no `broker.url`. Add one.");
        return ConnectAsync(home.Name, new BrokerConnection(broker with { User = broker.User ?? home.Name }, password), cancel);
    }

    /// <summary>Returns once subscribed, so that nothing published later is missed.</summary>
    public static async Task<GatewayClient> ConnectAsync(string home, BrokerConnection connection, CancellationToken cancel)
    {
        var gateway = new GatewayClient(home, connection, await connection.LogInAsToolAsync(home, cancel));
        try
        {
            IEnumerable<string> topics = Watched.Select(name => Topics.Of(home, name));
            await gateway.CallAsync(limit => gateway._client.TrySubscribeAsync(topics, limit), connection.TimeLimit, cancel);
            return gateway;
        }
        catch
        {
            await gateway.DisposeAsync();
            throw;
        }
    }

    /// <summary>All that the gateway has published since connecting, then what follows. A message goes to one reader only.</summary>
    public IAsyncEnumerable<GatewayMessage> WatchAsync(CancellationToken cancel) => _messages.Reader.ReadAllAsync(cancel);

    /// <summary>Returns the gateway's reply, which may be a refusal.</summary>
    public Task<Reply> SendAsync(GatewayCommand command, TimeSpan timeLimit, CancellationToken cancel) =>
        AskAsync(Topics.Command, command.Encode, timeLimit, elsewhere: null, cancel);

    /// <summary>
    /// Sends device settings. The reply comes once the gateway has reconnected with them, or has given them up. Where they name
    /// another broker it may come there, so <paramref name="elsewhere"/> is a client on that one.
    /// </summary>
    public async Task<Reply> ConfigureAsync(byte[] settings, TimeSpan timeLimit, GatewayClient? elsewhere, CancellationToken cancel)
    {
        GatewayVersion.Require(Home, Status?.Version);
        Reply reply = await AskAsync(Topics.Config, id => WithId(id, settings), timeLimit, elsewhere, cancel);
        if (!reply.Ok)
        {
            // The retained status may have arrived only after the order had left.
            GatewayVersion.Require(Home, Status?.Version);
        }

        return reply;
    }

    /// <summary>Sends an order on the config topic that the gateway never answers.</summary>
    public Task TellAsync(byte[] order, CancellationToken cancel) => CallAsync(
        limit => _client.TryPublishAsync(Topics.Of(Home, Topics.Config), WithId(CommandIds.Next(), order), retain: false, limit),
        _connection.TimeLimit,
        cancel);

    public async ValueTask DisposeAsync()
    {
        _messages.Writer.TryComplete();
        await _client.TryDisconnectAsync();
        _client.Dispose();
    }

    private static byte[] WithId(long id, byte[] body) =>
        [.. Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"id={id}\n")), .. body];

    /// <summary>A gateway refuses an id below those that it has run. Raising it gets past a slow clock on this computer.</summary>
    private async Task<Reply> AskAsync(
        string name, Func<long, byte[]> encode, TimeSpan timeLimit, GatewayClient? elsewhere, CancellationToken cancel)
    {
        for (int step = 0; ; step++)
        {
            Reply reply = await AskOnceAsync(CommandIds.Raised(CommandIds.Next(), step), name, encode, timeLimit, elsewhere, cancel);
            if (!reply.Repeat || step == CommandIds.HighestStep)
            {
                return reply;
            }
        }
    }

    private async Task<Reply> AskOnceAsync(
        long id, string name, Func<long, byte[]> encode, TimeSpan timeLimit, GatewayClient? elsewhere, CancellationToken cancel)
    {
        var reply = new TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously);
        _awaited[id] = reply;
        elsewhere?._awaited[id] = reply;
        try
        {
            // Never retained: a configuration can hold a password, and an order should not lie in wait for days.
            string topic = Topics.Of(Home, name);
            await CallAsync(limit => _client.TryPublishAsync(topic, encode(id), retain: false, limit), timeLimit, cancel);
            return await reply.Task.WaitAsync(timeLimit, cancel);
        }
        catch (TimeoutException e)
        {
            string state = Status switch
            {
                null => "The broker has no status from it: check the home's name, and that the gateway has ever connected.",
                { Online: false } => "It is offline: check its power and Wi-Fi, then try again.",
                _ when _refusalWithoutId is { } detail => $"It refused a message without reading its id: {detail}.",
                _ => "The broker lists it as online, but its connection may just have failed. Try again in a few minutes.",
            };
            throw new JobFailedException($"The gateway of {Home} did not answer in {timeLimit.TotalSeconds:0.#} s. {state}", e);
        }
        finally
        {
            _awaited.TryRemove(id, out _);
            elsewhere?._awaited.TryRemove(id, out _);
        }
    }

    /// <summary>Where the broker ties a home's user to its gateway's client id, the same password opens the installer's account.</summary>
    private async Task CallAsync(Func<CancellationToken, Task<string?>> call, TimeSpan timeLimit, CancellationToken cancel)
    {
        if (await _connection.TryCallAsync(call, timeLimit, cancel) is { } failure)
        {
            throw new JobFailedException(failure.Message);
        }
    }

    private Task OnMessage(MqttApplicationMessageReceivedEventArgs received)
    {
        MqttApplicationMessage message = received.ApplicationMessage;
        if (Topics.TryParse(message.Topic, out _, out string? name))
        {
            byte[] payload = message.Payload.ToArray();
            Note(name, payload);
            _messages.Writer.TryWrite(new GatewayMessage(name, payload, message.Retain));
        }

        return Task.CompletedTask;
    }

    private void Note(string name, byte[] payload)
    {
        try
        {
            if (name == Topics.Status)
            {
                Status = Payloads.Status(payload);
            }
            else if (name == Topics.Reply && Payloads.Reply(payload) is var reply)
            {
                if (reply.Id is long id)
                {
                    _awaited.GetValueOrDefault(id)?.TrySetResult(reply);
                }
                else if (!reply.Ok && reply.Walk is null)
                {
                    _refusalWithoutId = reply.Detail;
                }
            }
        }
        catch (BadInputException)
        {
            // It answers nothing that was asked. A watcher still gets it, and can say what is wrong with it.
        }
    }

    private Task OnDisconnected(MqttClientDisconnectedEventArgs ended)
    {
        var failure = new JobFailedException(BrokerFailure.Of(LinkFault.Dropped, _connection.Broker).Message);
        _messages.Writer.TryComplete(failure);
        foreach (TaskCompletionSource<Reply> waiting in _awaited.Values)
        {
            waiting.TrySetException(failure);
        }

        return Task.CompletedTask;
    }
}
