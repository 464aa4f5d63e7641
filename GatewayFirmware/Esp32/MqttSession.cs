using System;
using System.Collections;
using System.IO;
using System.Threading;
using GatewayFirmware.Ports;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace GatewayFirmware.Esp32;

/// <summary>
/// One attempt and its connection, on a client of its own. A reused client keeps the broker's old address, and its late
/// events would be taken for the new connection's.
/// </summary>
internal sealed class MqttSession(LinkRequest request, IMachine machine, AutoResetEvent wake)
{
    private const int MostWaitingMessages = 8;
    private const int PollMs = 1000;

    /// <summary>Set when Core lets the session proceed, or ends it.</summary>
    private readonly AutoResetEvent _told = new(false);

    private readonly BrokerSocket _socket = new();
    private readonly Queue _acknowledged = new();
    private readonly Queue _messages = new();
    private readonly object _lock = new();
    private MqttClient? _client;
    private int _waitingBytes;

    public LinkState State { get; private set; } = LinkState.Connecting;

    public LinkFault Fault { get; private set; }

    /// <summary>Connects, waits for the end and frees the client.</summary>
    public void Run()
    {
        try
        {
            LinkFault fault = State == LinkState.Closed ? LinkFault.None : Open();

            // The client does not always say that it has closed.
            while (fault == LinkFault.None && State != LinkState.Closed)
            {
                _told.WaitOne(PollMs, false);
                fault = _client!.IsConnected ? LinkFault.None : LinkFault.Dropped;
            }

            End(fault);
        }
        finally
        {
            End(LinkFault.Dropped);

            // Also after a refusal, which leaves the client's thread and socket alive. Without a DISCONNECT, the broker
            // sends the will.
            MqttClient? client = _client;
            _client = null;
            try
            {
                client?.Dispose();
            }
            finally
            {
                _socket.Close();
            }
        }
    }

    public void Proceed()
    {
        Move(LinkState.Answered, LinkState.Connecting);
        _told.Set();
    }

    public void End(LinkFault fault)
    {
        lock (_lock)
        {
            if (State == LinkState.Closed)
            {
                return;
            }

            Fault = fault;
            State = LinkState.Closed;
        }

        _told.Set();
        wake.Set();
    }

    /// <summary>The client's ids start at 1, so 0 is never acknowledged.</summary>
    public int Publish(string topic, byte[] payload, bool retain)
    {
        MqttClient? client = _client;
        return client == null || State != LinkState.Open
            ? 0
            : client.Publish(topic, payload, null, null, MqttQoSLevel.AtLeastOnce, retain);
    }

    public int TakeAcknowledged()
    {
        lock (_lock)
        {
            return _acknowledged.Count == 0 ? -1 : (int)_acknowledged.Dequeue();
        }
    }

    public InboundMessage? TakeMessage()
    {
        lock (_lock)
        {
            InboundMessage? message = _messages.Count == 0 ? null : (InboundMessage)_messages.Dequeue();
            _waitingBytes -= message == null ? 0 : message.Payload.Length;
            return message;
        }
    }

    private void Move(LinkState from, LinkState to)
    {
        lock (_lock)
        {
            State = State == from ? to : State;
        }

        wake.Set();
    }

    private LinkFault Open()
    {
        try
        {
            if (!Wifi.HasAddress)
            {
                return LinkFault.NoNetwork;
            }

            _socket.Find(request.Host, request.Port);
            if (request.Tls)
            {
                if (!_socket.Answers(request.Host))
                {
                    return LinkFault.Timeout;
                }

                Move(LinkState.Connecting, LinkState.Answered);
                _told.WaitOne();
            }

            // Core may have given up meanwhile, and a handshake would stall it at a time it did not choose.
            if (State == LinkState.Closed)
            {
                return LinkFault.None;
            }

            Stream stream = request.Tls ? _socket.OpenTls(request.Host, request.CertificatePlaces) : _socket.OpenPlain();
            _client = new BrokerChannel(_socket, stream, machine, this).NewClient(_socket.Address);
            return LogIn(_client);
        }
        catch (Exception e)
        {
            return e is OutOfMemoryException || e.InnerException is OutOfMemoryException ? LinkFault.OutOfMemory : _socket.Fault;
        }
    }

    private LinkFault LogIn(MqttClient client)
    {
        client.ConnectionOpened += OnAnswered;
        client.MqttMsgSubscribed += OnSubscribed;
        client.MqttMsgPublished += OnPublished;
        client.MqttMsgPublishReceived += OnReceived;
        MqttReasonCode answer = client.Connect(
            request.ClientId,
            request.User,
            request.Password,
            willRetain: true,
            MqttQoSLevel.AtLeastOnce,
            willFlag: true,
            request.WillTopic,
            LinkRequest.WillPayload,
            cleanSession: true,
            LinkRequest.KeepAliveS);
        if (answer != MqttReasonCode.Success)
        {
            return LinkFault.Refused;
        }

        if (request.Subscriptions.Length == 0)
        {
            Move(LinkState.Connecting, LinkState.Open);
            return LinkFault.None;
        }

        // Nothing is published before the answer to this, so the client's unlocked id counter has one user at a time.
        var levels = new MqttQoSLevel[request.Subscriptions.Length];
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = MqttQoSLevel.AtLeastOnce;
        }

        client.Subscribe(request.Subscriptions, levels);
        return LinkFault.None;
    }

    /// <summary>A broker hangs up after refusing, and Connect then often throws in place of returning the refusal.</summary>
    private void OnAnswered(object sender, ConnectionOpenedEventArgs e)
    {
        if (e.Message.ReturnCode != MqttReasonCode.Success)
        {
            End(LinkFault.Refused);
        }
    }

    /// <summary>A broker that denies the subscriptions can still take walks, so the granted levels do not matter here.</summary>
    private void OnSubscribed(object sender, MqttMsgSubscribedEventArgs e) => Move(LinkState.Connecting, LinkState.Open);

    /// <summary>
    /// False means that the client gave up resending. Core's own timeout covers that, and an event that never comes.
    /// </summary>
    private void OnPublished(object sender, MqttMsgPublishedEventArgs e)
    {
        if (e.IsPublished)
        {
            lock (_lock)
            {
                _acknowledged.Enqueue((int)e.MessageId);
            }

            wake.Set();
        }
    }

    private void OnReceived(object sender, MqttMsgPublishEventArgs e)
    {
        byte[] payload = e.Message ?? new byte[0];
        lock (_lock)
        {
            if (_messages.Count < MostWaitingMessages && _waitingBytes <= PacketSieve.MaxPacketBytes)
            {
                _waitingBytes += payload.Length;
                _messages.Enqueue(new InboundMessage(e.Topic, payload) { IsTooLarge = PacketSieve.WasEmptied(payload) });
            }
        }

        wake.Set();
    }
}
