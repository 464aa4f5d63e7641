using System.Diagnostics;
using System.Threading.Channels;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model.Homes;
using Gait.Model.Time;

namespace Gait.Server.Collecting;

/// <summary>The one thread that uses the database: it commits what has arrived, then lets it be acknowledged.</summary>
internal sealed class StoreLoop : IDisposable
{
    /// <summary>How many messages may wait unacknowledged. It bounds the memory, and the size of a transaction.</summary>
    public const int Window = 8192;

    /// <summary>How many bytes of them may wait, since a message can be hundreds of times its usual size.</summary>
    private const int WindowBytes = 8 << 20;

    private const int LookEveryMs = 1000;
    private const int LookWhileBehindMs = 30_000;
    private const int GatherStepMs = 3;
    private const int LongestGatherMs = 250;
    private const int LongestPauseMs = 5000;

    private readonly Channel<Delivery> _inbox = Channel.CreateBounded<Delivery>(Window);
    private readonly Channel<List<Delivery>> _committed = Channel.CreateUnbounded<List<Delivery>>();
    private readonly CancellationTokenSource _stopping = new();
    private readonly CollectorOptions _options;
    private readonly DatabaseWriter _intake;
    private readonly bool _knowsHomes;
    private readonly IDisposable? _lock;
    private long _waitingBytes;
    private volatile Watchdog? _watchdog;
    private int _calmLooks;

    /// <summary>Makes or migrates the database, and throws if that fails.</summary>
    public StoreLoop(CollectorOptions options, Broker broker)
    {
        _options = options;
        using var database = Database.Open(options.Db, create: true);
        ClientId = options.ClientId ?? $"collector-{database.Id}";
        _knowsHomes = database.Session.Number("SELECT 1 FROM status LIMIT 1") is not null;
        _lock = CollectorLock.Take(options.Db, $"{broker.Host}:{broker.Port}/{ClientId}");
        _intake = new DatabaseWriter(options, ClientId, () => Database.Open(options.Db));
    }

    public string ClientId { get; }

    public long NowMs => _options.Time.NowMs();

    public StoreCounts StoreCounts => _intake.StoreCounts;

    public bool DatabaseAnswers => _intake.IsSound && _watchdog?.IsHung != true;

    /// <summary>Waits while the window is full. A message offered after <see cref="Stop"/> is never acknowledged.</summary>
    public async Task OfferAsync(Delivery delivery)
    {
        while (Volatile.Read(ref _waitingBytes) > WindowBytes && !_stopping.IsCancellationRequested)
        {
            await Task.Delay(GatherStepMs);
        }

        Interlocked.Add(ref _waitingBytes, delivery.Message.SizeBytes);
        while (!_inbox.Writer.TryWrite(delivery) && await _inbox.Writer.WaitToWriteAsync())
        {
            // Another sender took the room; try again.
        }
    }

    /// <summary>Ends after <see cref="Stop"/>, once all that could be committed has been acknowledged.</summary>
    public Task RunAsync(IFeed feed) => Task.WhenAll(
        Task.Factory.StartNew(() => Store(feed), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default),
        AcknowledgeAsync(feed));

    public void Stop()
    {
        _inbox.Writer.TryComplete();
        _stopping.Cancel();
    }

    public void Dispose()
    {
        _intake.Dispose();
        _lock?.Dispose();
        _stopping.Dispose();
    }

    private void Store(IFeed feed)
    {
        using var watchdog = new Watchdog(_options.Log, _options.Time, () => feed.IsConnected, _knowsHomes && feed is BrokerFeed);
        _watchdog = watchdog;
        try
        {
            long lookedAt = Stopwatch.GetTimestamp();
            Task<bool> arrival = _inbox.Reader.WaitToReadAsync().AsTask();
            while (true)
            {
                // While it is catching up, the collector spends its time on storing; what looks missing may yet come.
                bool behind = false;
                if (arrival.Wait(LookEveryMs))
                {
                    List<Delivery> group = Gather();
                    behind = group.Count >= Window / 8;
                    if (!arrival.Result || !Commit(group, behind, watchdog))
                    {
                        return;
                    }

                    arrival = _inbox.Reader.WaitToReadAsync().AsTask();
                }

                double sinceMs = Stopwatch.GetElapsedTime(lookedAt).TotalMilliseconds;
                if (sinceMs >= (behind ? LookWhileBehindMs : LookEveryMs) && !_stopping.IsCancellationRequested)
                {
                    Look(feed, behind, watchdog);
                    lookedAt = Stopwatch.GetTimestamp();
                }
            }
        }
        finally
        {
            _committed.Writer.Complete();
        }
    }

    // While messages pour in, a larger transaction writes each index page once for many of them. A lone message does not wait.
    private List<Delivery> Gather()
    {
        List<Delivery> group = [];
        for (int waitedMs = 0; ; waitedMs += GatherStepMs)
        {
            int before = group.Count;
            while (group.Count < Window / 2 && _inbox.Reader.TryRead(out Delivery delivery))
            {
                group.Add(delivery);
            }

            if (group.Count - before <= 1 || group.Count == Window / 2 || waitedMs >= LongestGatherMs)
            {
                return group;
            }

            Thread.Sleep(GatherStepMs);
        }
    }

    /// <summary>False when told to stop while the database is away. The broker then keeps the messages.</summary>
    private bool Commit(List<Delivery> group, bool behind, Watchdog watchdog)
    {
        List<Incoming> messages = group.ConvertAll(delivery => delivery.Message);
        for (int pauseMs = 100; !watchdog.Time(() => _intake.TryStore(messages, behind)); pauseMs = Math.Min(2 * pauseMs, LongestPauseMs))
        {
            watchdog.NoteArrival();
            if (_stopping.Token.WaitHandle.WaitOne(pauseMs))
            {
                return false;
            }
        }

        watchdog.NoteArrival();
        return _committed.Writer.TryWrite(group);
    }

    private void Look(IFeed feed, bool behind, Watchdog watchdog)
    {
        watchdog.Time(() => _intake.Look(NowMs, behind))
            .ForEach(request => feed.Send(request.Topic, request.Payload));

        // A broker drops retained messages too while the session's queue is full, so they are asked for once it has drained.
        _calmLooks = !behind && (_intake.WantsRetained || feed.HasMissedRetained) ? _calmLooks + 1 : 0;
        if (_calmLooks >= 2 && feed.IsConnected)
        {
            _calmLooks = 0;
            _intake.WantsRetained = false;
            feed.RequestRetained();
        }
    }

    // MQTT wants acknowledgements in the order of arrival.
    private async Task AcknowledgeAsync(IFeed feed)
    {
        try
        {
            await foreach (List<Delivery> group in _committed.Reader.ReadAllAsync())
            {
                await feed.AcknowledgeAsync(group);
                Interlocked.Add(ref _waitingBytes, -group.Sum(delivery => delivery.Message.SizeBytes));
            }
        }
        finally
        {
            // A collector that cannot acknowledge must end with its fault, not stall.
            Stop();
        }
    }
}
