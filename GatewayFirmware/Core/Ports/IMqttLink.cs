namespace GatewayFirmware.Ports;

/// <summary>
/// One MQTT connection with a clean session. The adapter retries nothing and times nothing out: Core does both, and
/// keeps one message in flight. Core calls every member from one thread, and none of them may wait for the network.
/// </summary>
internal interface IMqttLink
{
    LinkState State { get; }

    /// <summary>Why the state went to <see cref="LinkState.Closed"/> by itself.</summary>
    LinkFault Fault { get; }

    /// <summary>Begins an attempt on a new client: the state is Connecting on return, and Open once subscribed.</summary>
    void Connect(LinkRequest request);

    /// <summary>
    /// Begins the handshake, and makes the state Connecting again. A link whose handshake can freeze the board stops at
    /// <see cref="LinkState.Answered"/> for this call, so that Core can prepare for it. Other links never get it.
    /// </summary>
    void Proceed();

    /// <summary>Copies the payload, queues it at QoS 1 and returns an id of 0 or more for <see cref="TakeAcknowledged"/>.</summary>
    int Publish(string topic, byte[] payload, int length, bool retain);

    /// <summary>The id of a message that the broker has accepted on this connection, oldest first, or -1.</summary>
    int TakeAcknowledged();

    /// <summary>The oldest message received on a subscribed topic, or null. An adapter may drop all beyond eight waiting.</summary>
    InboundMessage? TakeMessage();

    /// <summary>Gives up the attempt or the connection and frees the client: the state is Closed on return. Safe in any state.</summary>
    void Close();
}

internal enum LinkState
{
    Closed,
    Connecting,

    /// <summary>The broker has shown a sign of life, and the link waits for <see cref="IMqttLink.Proceed"/>.</summary>
    Answered,

    Open,
}

/// <summary>A message from the broker.</summary>
internal sealed class InboundMessage(string topic, byte[] payload)
{
    public readonly string Topic = topic;
    public readonly byte[] Payload = payload;

    /// <summary>The board had no room for the payload, and left it out.</summary>
    public bool IsTooLarge;
}
