using GatewayFirmware.Ports;

namespace GatewayFirmware.Emulation;

/// <summary>A link and its broker in memory, which can fail in each way that a real one does.</summary>
internal sealed class LoopbackLink(ISubscriber subscriber, EmulatedFlash power) : IMqttLink
{
    private const int MaxId = 65535;
    private const int Capacity = 16;

    private readonly int[] _acknowledged = new int[Capacity];
    private readonly InboundMessage?[] _inbox = new InboundMessage[Capacity];
    private int _acknowledgedFirst;
    private int _acknowledgedCount;
    private int _inboxFirst;
    private int _inboxCount;

    public LinkState State { get; private set; }

    public LinkFault Fault { get; private set; }

    /// <summary>The id last given out. As in MQTT, it wraps after 65,535.</summary>
    public int LastId { get; set; }

    /// <summary>Attempts fail with this, unless it is None.</summary>
    public LinkFault RefuseWith { get; set; }

    /// <summary>The only host that answers; null for any.</summary>
    public string? Host { get; set; }

    /// <summary>The only password that the broker takes; null for any.</summary>
    public string? Password { get; set; }

    /// <summary>Attempts neither succeed nor fail until <see cref="FinishConnecting"/>.</summary>
    public bool HangsConnecting { get; set; }

    /// <summary>Attempts stop at <see cref="LinkState.Answered"/>, as an ESP32's do with TLS.</summary>
    public bool AsksBeforeHandshake { get; set; }

    /// <summary>The broker falls silent in each handshake.</summary>
    public bool FreezesInHandshake { get; set; }

    /// <summary>The board is inside a handshake that will never end, and does nothing until it is reset.</summary>
    public bool IsFrozen { get; private set; }

    /// <summary>Messages vanish, as on a half-open socket.</summary>
    public bool LosesMessages { get; set; }

    /// <summary>Messages arrive, and their acknowledgements vanish.</summary>
    public bool LosesAcknowledgements { get; set; }

    /// <summary>The user whose messages the broker acknowledges and drops, and to whom it delivers none; null for nobody.</summary>
    public string? UserWithoutAccess { get; set; }

    /// <summary>The broker drops what the gateway publishes on a topic that it subscribes to.</summary>
    public bool DropsOwnOrders { get; set; }

    /// <summary>A message on a topic that holds this text ends the connection.</summary>
    public string? ForbiddenTopics { get; set; }

    /// <summary>Delivered again on every connection.</summary>
    public InboundMessage? Retained { get; set; }

    /// <summary>A subscription to this topic brings a message that ends the connection.</summary>
    public string? PoisonedTopic { get; set; }

    public LinkRequest? LastRequest { get; private set; }

    public int Attempts { get; private set; }

    private bool HasAccess => LastRequest?.User != UserWithoutAccess;

    public void Connect(LinkRequest request)
    {
        Attempts++;
        LastRequest = request;
        State = LinkState.Connecting;
        if (!HangsConnecting && AsksBeforeHandshake)
        {
            State = LinkState.Answered;
        }
        else if (!HangsConnecting)
        {
            FinishConnecting();
        }
    }

    public void Proceed()
    {
        State = LinkState.Connecting;
        IsFrozen = FreezesInHandshake;

        // What is left of the present step must not reach the flash.
        power.PowerIsOff |= IsFrozen;
        if (!IsFrozen && !HangsConnecting)
        {
            FinishConnecting();
        }
    }

    public void FinishConnecting()
    {
        Fault = Host != null && Host != LastRequest?.Host ? LinkFault.Unreachable
            : Password != null && Password != LastRequest?.Password ? LinkFault.Refused
            : RefuseWith;
        foreach (string topic in LastRequest?.Subscriptions ?? new string[0])
        {
            Fault = topic == PoisonedTopic ? LinkFault.MessageTooLarge : Fault;
        }

        State = Fault == LinkFault.None ? LinkState.Open : LinkState.Closed;
        if (Retained != null)
        {
            Deliver(Retained);
        }
    }

    /// <summary>Ends the connection, and fails further attempts with the same fault until <see cref="RefuseWith"/> is cleared.</summary>
    public void Break(LinkFault fault)
    {
        Close();
        Fault = fault;
        RefuseWith = fault;
    }

    public int Publish(string topic, byte[] payload, int length, bool retain)
    {
        LastId = (LastId % MaxId) + 1;
        if (ForbiddenTopics != null && topic.IndexOf(ForbiddenTopics) >= 0)
        {
            Close();
            Fault = LinkFault.Dropped;
        }

        if (State == LinkState.Open && !LosesMessages && !power.PowerIsOff)
        {
            Route(topic, payload, length, retain);
            if (!LosesAcknowledgements)
            {
                Acknowledge(LastId);
            }
        }

        return LastId;
    }

    public void Acknowledge(int id) => _acknowledged[(_acknowledgedFirst + _acknowledgedCount++) % Capacity] = id;

    public int TakeAcknowledged()
    {
        if (_acknowledgedCount == 0)
        {
            return -1;
        }

        int id = _acknowledged[_acknowledgedFirst];
        _acknowledgedFirst = (_acknowledgedFirst + 1) % Capacity;
        _acknowledgedCount--;
        return id;
    }

    public void Deliver(InboundMessage message)
    {
        if (State == LinkState.Open && _inboxCount < Capacity && HasAccess)
        {
            _inbox[(_inboxFirst + _inboxCount++) % Capacity] = message;
        }
    }

    public InboundMessage? TakeMessage()
    {
        if (_inboxCount == 0)
        {
            return null;
        }

        InboundMessage? message = _inbox[_inboxFirst];
        _inboxFirst = (_inboxFirst + 1) % Capacity;
        _inboxCount--;
        return message;
    }

    public void Close()
    {
        State = LinkState.Closed;
        IsFrozen = false;
        _acknowledgedCount = 0;
        _inboxCount = 0;
    }

    /// <summary>A message on a topic that the gateway subscribes to goes back to it, and any other to the subscriber.</summary>
    private void Route(string topic, byte[] payload, int length, bool retain)
    {
        bool isOrder = false;
        foreach (string subscribed in LastRequest!.Subscriptions)
        {
            isOrder |= subscribed == topic;
        }

        if (isOrder && !DropsOwnOrders)
        {
            Deliver(new InboundMessage(topic, Bytes.Slice(payload, 0, length)));
        }
        else if (!isOrder && HasAccess)
        {
            subscriber.OnMessage(topic, payload, length, retain);
        }
    }
}
