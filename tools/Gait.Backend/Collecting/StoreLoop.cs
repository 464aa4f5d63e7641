using System.Diagnostics;
using System.Threading.Channels;
using Gait.Backend.Storage;
using Gait.Formats;
using Gait.Formats.Messages;

namespace Gait.Backend.Collecting;

/// <summary>The one thread that uses the database: it commits what has arrived, then lets it be acknowledged.</summary>
internal sealed class StoreLoop(CollectorOptions options, Database opened) : IDisposable
{
    /// <summary>How many messages may wait unacknowledged. It bounds the memory, and the size of a transaction.</summary>
    public const int Window = 8192;

    private const int LookEveryMs = 1000;
    private const int LookWhileBehindMs = 30_000;
    private const int GatherStepMs = 3;
    private const int LongestGatherMs = 250;
    private const int LongestPauseMs = 5000;

    private readonly Channel<Delivery> _inbox = Channel.CreateBounded<Delivery>(Window);
    private readonly Channel<List<Delivery>> _committed = Channel.CreateUnbounded<List<Delivery>>();
    private readonly CancellationTokenSource _stopping = new();
    private readonly ResendPlanner _planner = new(options.GraceMs, options.Warn);

    // Every health report repeats these, so a crash that loses them only delays the search for missing batches.
    private readonly StreamMarks _postponed = new();
    private Database? _database = opened;
    private string? _lastFailure;

    public StoreCounts StoreCounts { get; private set; } = new();

    /// <summary>Waits while the window is full. A message offered after <see cref="Stop"/> is never acknowledged.</summary>
    public async Task OfferAsync(Delivery delivery)
    {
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
        _database?.Dispose();
        _stopping.Dispose();
    }

    private void Store(IFeed feed)
    {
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
                    if (!arrival.Result || !Commit(group, behind))
                    {
                        return;
                    }

                    arrival = _inbox.Reader.WaitToReadAsync().AsTask();
                }

                double sinceMs = Stopwatch.GetElapsedTime(lookedAt).TotalMilliseconds;
                if (sinceMs >= (behind ? LookWhileBehindMs : LookEveryMs) && !_stopping.IsCancellationRequested)
                {
                    Try(open => AskForMissing(open, feed));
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
    private bool Commit(List<Delivery> group, bool behind)
    {
        List<Incoming> messages = group.ConvertAll(delivery => delivery.Message);
        void Write(Database open)
        {
            if (behind)
            {
                open.Session.EnlargeCache();
            }

            StoreCounts += MessageStore.Write(open.Session, messages, options.Warn, behind ? _postponed : null);
        }

        for (int pauseMs = 100; !Try(Write); pauseMs = Math.Min(2 * pauseMs, LongestPauseMs))
        {
            if (_stopping.Token.WaitHandle.WaitOne(pauseMs))
            {
                return false;
            }
        }

        return _committed.Writer.TryWrite(group);
    }

    private void AskForMissing(Database open, IFeed feed)
    {
        open.Session.InTransaction(() => StreamTable.Note(open.Session, _postponed));
        _postponed.Clear();
        foreach ((long id, StreamKey key, Gap range) in _planner.Look(open.Session, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()))
        {
            feed.Send(Topics.Of(key.Home, Topics.Command), GatewayCommand.Resend(key.Stream, key.Epoch, range.From, range.To).Encode(id));
        }
    }

    private bool Try(Action<Database> work)
    {
        try
        {
            work(_database ??= Database.Open(options.Db));
        }
        catch (JobFailedException e)
        {
            _database?.Dispose();
            _database = null;
            if (e.Message != _lastFailure)
            {
                options.Warn($"{e.Message.TrimEnd('.')}. Trying again; no message is acknowledged until it is stored.");
            }

            _lastFailure = e.Message;
            return false;
        }

        if (_lastFailure is not null)
        {
            options.Note("The database is back.");
            _lastFailure = null;
        }

        return true;
    }

    // MQTT wants acknowledgements in the order of arrival.
    private async Task AcknowledgeAsync(IFeed feed)
    {
        try
        {
            await foreach (List<Delivery> group in _committed.Reader.ReadAllAsync())
            {
                await feed.AcknowledgeAsync(group);
            }
        }
        finally
        {
            // A collector that cannot acknowledge must end with its fault, not stall.
            Stop();
        }
    }
}
