namespace Gait.Server.Collecting;

/// <summary>Where a collector's messages come from, and where its requests go.</summary>
internal interface IFeed : IAsyncDisposable
{
    /// <summary>Ends only with a fault, or when the feed is disposed of.</summary>
    Task Completion { get; }

    /// <summary>Whether messages can arrive at this moment.</summary>
    bool IsConnected { get; }

    /// <summary>A connection has begun without the homes' retained status and health, as a resumed or shared one does.</summary>
    bool HasMissedRetained { get; }

    /// <summary>Has those delivered again. Does not wait and does not fail.</summary>
    void RequestRetained();

    /// <summary>Tells the senders, in order, that these are on disk. A connection that has gone is no failure.</summary>
    Task AcknowledgeAsync(IReadOnlyList<Delivery> deliveries);

    /// <summary>Does not wait and does not fail: a request that gets no reply is made again.</summary>
    void Send(string topic, byte[] payload);

    /// <summary>Returns null once the broker has taken the message, and otherwise why it has not.</summary>
    Task<string?> TryPublishAsync(string topic, byte[] payload, CancellationToken cancel);
}

/// <summary>A message, and what its feed needs to acknowledge it.</summary>
internal readonly record struct Delivery(Incoming Message, object Receipt);
