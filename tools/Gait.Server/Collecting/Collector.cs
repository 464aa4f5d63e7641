using System.Net;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Collecting;

/// <summary>Stores what all homes publish, until it is disposed of. Disposing stores and acknowledges what has arrived.</summary>
internal sealed class Collector : IAsyncDisposable
{
    // A database that hangs must not keep the process from ending. What it has not committed is still with the broker.
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(10);

    private readonly StoreLoop _store;
    private readonly IFeed _feed;
    private readonly Task _storing;

    private Collector(StoreLoop store, IFeed feed, BrokerConnection connection)
    {
        _store = store;
        _feed = feed;
        Connection = connection;
        _storing = store.RunAsync(feed);
    }

    /// <summary>Where a client on this computer finds the broker.</summary>
    public Broker Broker => Connection.Broker;

    /// <summary>How another client in this process gets in, with the collector's rights.</summary>
    public BrokerConnection Connection { get; private set; }

    /// <summary>What has been committed so far.</summary>
    public StoreCounts StoreCounts => _store.StoreCounts;

    public bool IsConnected => _feed.IsConnected;

    /// <summary>False while the database fails or hangs. It is used at least once a second.</summary>
    public bool DatabaseAnswers => _store.DatabaseAnswers;

    /// <summary>Returns once subscribed. It waits for a broker that is not up yet. A refused login or certificate throws.</summary>
    public static async Task<Collector> StartAsync(
        BrokerConnection connection, CollectorOptions options, CancellationToken cancel = default)
    {
        var store = new StoreLoop(options, connection.Broker);
        var feed = new BrokerFeed(connection, options, store.ClientId, store);
        var collector = new Collector(store, feed, connection);
        await collector.OrDisposeAsync(Task.WhenAny(feed.Subscribed, feed.Completion).Unwrap().WaitAsync(cancel));
        return collector;
    }

    /// <summary>Returns once the collector's own broker listens.</summary>
    public static async Task<Collector> StartEmbeddedAsync(EmbeddedSettings settings, CollectorOptions options)
    {
        IPEndPoint endPoint = settings.CheckedEndPoint(options.Db);
        var store = new StoreLoop(options, settings.Address);
        var feed = new EmbeddedFeed(store);
        var collector = new Collector(store, feed, new BrokerConnection(EmbeddedSettings.DefaultAddress(tls: false)));
        Task<Broker> listening = feed.ListenAsync(settings, endPoint, options.Db, text => options.Log.LogWarning("{Limit}", text));
        await collector.OrDisposeAsync(listening);
        collector.Connection = new BrokerConnection(await listening) { OwnCertificate = feed.Certificate };
        await collector.OrDisposeAsync(Task.Run(() => EmbeddedSettings.NotePort(options.Db, collector.Broker)));
        options.Log.LogInformation(
            "Collecting from the embedded broker on {Broker}.", BrokerUrl.Format(settings.Address with { Port = collector.Broker.Port }));
        if (IPAddress.IsLoopback(endPoint.Address))
        {
            options.Log.LogInformation(
                "Only this computer can reach it. Other programs find its password in {File}.", OwnBroker.PasswordFile);
        }

        return collector;
    }

    /// <summary>Returns when <paramref name="stop"/> fires. Throws when collection cannot go on, as with a newer schema.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        Task first = await Task.WhenAny(_storing, _feed.Completion, Task.Delay(Timeout.Infinite, stop));
        if (!stop.IsCancellationRequested)
        {
            await first;
        }
    }

    /// <summary>Publishes over the collector's own connection. Returns null once the broker has it, and otherwise the cause.</summary>
    public Task<string?> TryPublishAsync(string topic, byte[] payload, CancellationToken cancel) =>
        _feed.TryPublishAsync(topic, payload, cancel);

    public async ValueTask DisposeAsync()
    {
        _store.Stop();
        await _storing.WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _feed.DisposeAsync();
        if (_storing.IsCompleted)
        {
            _store.Dispose();
        }
    }

    private async Task OrDisposeAsync(Task start)
    {
        try
        {
            await start;
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }
}
