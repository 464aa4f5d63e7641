using System.Buffers;
using System.Collections.Concurrent;
using Gait.Gateway.Mqtt;
using GatewayFirmware.Ports;
using MQTTnet;
using MQTTnet.Protocol;

namespace Gait.Gateway.Hosting;

/// <summary>One attempt to connect, and the connection that comes of it. Nothing of it carries over to the next.</summary>
internal sealed class LinkSession(BrokerConnection connection, Action wake, Action<string, byte[]> accepted) : IDisposable
{
    private const int MostWaiting = 8;

    private readonly IMqttClient _client = BrokerConnection.NewClient();
    private readonly CancellationTokenSource _closing = new();
    private volatile BrokerFailure? _failure;
    private volatile bool _open;
    private int _calls;

    public ConcurrentQueue<int> Acknowledged { get; } = new();

    public ConcurrentQueue<InboundMessage> Inbound { get; } = new();

    /// <summary>The first thing that went wrong.</summary>
    public BrokerFailure? Failure => _failure;

    public LinkState State => _failure is not null ? LinkState.Closed : _open ? LinkState.Open : LinkState.Connecting;

    /// <summary>Whether an answer from the broker is outstanding.</summary>
    public bool IsBusy => Volatile.Read(ref _calls) > 0;

    public void Open(LinkRequest request) => Call(async cancel =>
    {
        _client.ApplicationMessageReceivedAsync += OnMessage;
        _client.DisconnectedAsync += OnDisconnected;
        MqttClientOptions options = connection.Options(request.ClientId)
            .WithWillTopic(request.WillTopic)
            .WithWillPayload(LinkRequest.WillPayload)
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithWillRetain()
            .Build();
        if (await connection.TryConnectAsync(_client, options, cancel) is { } failure)
        {
            Fail(failure);
        }
        else if (request.Subscriptions.Length > 0 && await _client.TrySubscribeAsync(request.Subscriptions, cancel) is { } refused)
        {
            Fail(LinkFault.Refused, refused);
        }
        else
        {
            _open = true;
        }
    });

    public void Publish(int id, string topic, byte[] payload, bool retain) => Call(async cancel =>
    {
        if (await _client.TryPublishAsync(topic, payload, retain, cancel) is { } refused)
        {
            Fail(LinkFault.Refused, refused);
        }
        else
        {
            Acknowledged.Enqueue(id);
            accepted(topic, payload);
        }
    });

    /// <summary>Drops the socket without a DISCONNECT, so that the broker publishes the will.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _client.Dispose();
        _closing.Dispose();
    }

    private void Call(Func<CancellationToken, Task> call)
    {
        CancellationToken cancel = _closing.Token;
        Interlocked.Increment(ref _calls);
        _ = Task.Run(async () =>
        {
            try
            {
                await call(cancel);
            }
            catch (Exception e)
            {
                // Nobody awaits this task, so whatever went wrong has to end the session, or Core would only see silence.
                Fail(LinkFault.Dropped, MqttErrors.IsLinkError(e) ? null : e.Message);
            }

            // Before, so that a host that finds the link idle also finds the news; after, for one that waits for it to be idle.
            wake();
            Interlocked.Decrement(ref _calls);
            wake();
        });
    }

    private Task OnMessage(MqttApplicationMessageReceivedEventArgs received)
    {
        if (Inbound.Count < MostWaiting)
        {
            Inbound.Enqueue(new InboundMessage(received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            wake();
        }

        return Task.CompletedTask;
    }

    private Task OnDisconnected(MqttClientDisconnectedEventArgs ended)
    {
        // A failed attempt comes here too, but TryConnectAsync knows its cause.
        if (ended.ClientWasConnected)
        {
            bool replaced = ended.Reason == MqttClientDisconnectReason.SessionTakenOver;
            Fail(LinkFault.Dropped, replaced ? "another gateway has connected under this home's name" : null);
            wake();
        }

        return Task.CompletedTask;
    }

    private void Fail(LinkFault fault, string? detail) => Fail(BrokerFailure.Of(fault, connection.Broker, detail));

    private void Fail(BrokerFailure failure) => Interlocked.CompareExchange(ref _failure, failure, null);
}
