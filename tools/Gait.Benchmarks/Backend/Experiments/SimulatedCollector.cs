using System.Buffers;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Server.Collecting;
using Gait.Testing;

namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>
/// The real collector's logic on a real SQLite file, with the simulation's clock and broker in place of its thread and socket.
/// </summary>
internal sealed class SimulatedCollector : IDisposable
{
    /// <summary>A look at a database where nothing has happened costs as much as any, so those are made this seldom.</summary>
    private const long IdleLookMs = 120_000;

    private readonly string _db;
    private readonly SimulatedBroker _broker;
    private DatabaseWriter _intake;
    private long _lastMs;
    private long _lookedMs;
    private int _looksDue;
    private bool _wasAway;

    public SimulatedCollector(string db, SimulatedBroker broker)
    {
        _db = db;
        _broker = broker;
        _intake = Start();
    }

    public int Stops { get; set; }

    public int DatabaseFaults { get; set; }

    public long ClockOffMs { get; set; }

    /// <summary>Each message that was stored, with the time at which it was.</summary>
    public List<(BrokerMessage Message, long StoredMs)> Heard { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Run(long nowMs)
    {
        if (Stops > 0 || _broker.Outages > 0)
        {
            _wasAway = true;
            return;
        }

        _intake.WantsRetained |= _wasAway;
        _wasAway |= DatabaseFaults > 0;
        if (DatabaseFaults > 0)
        {
            _intake.Dispose();
        }

        Store(nowMs);
        if (_looksDue-- > 0 || nowMs - _lookedMs >= IdleLookMs)
        {
            _lookedMs = nowMs;
            _intake.Look(SlipRun.StartUtcMs + nowMs + ClockOffMs).ForEach(request => _broker.Command(request.Key.Home, request.Payload));
        }

        if (_intake.WantsRetained && _intake.IsSound)
        {
            _intake.WantsRetained = false;
            _broker.SendRetained();
        }

        _wasAway = DatabaseFaults > 0;
        _lastMs = nowMs;
    }

    public void Restart()
    {
        _intake.Dispose();
        _intake = Start();
    }

    public Database Open()
    {
        var database = Database.Open(_db);
        database.Session.Execute("PRAGMA synchronous = OFF");
        return database;
    }

    public void Dispose() => _intake.Dispose();

    private DatabaseWriter Start() => new(
        new CollectorOptions(_db) { GraceMs = 0, Log = new ListLog<DatabaseWriter>(Warnings) },
        "collector",
        () => DatabaseFaults > 0 ? throw new JobFailedException("The database is down.") : Open());

    private void Store(long nowMs)
    {
        long ReceivedMs(BrokerMessage message) => _wasAway ? nowMs : Math.Max(message.AtMs, _lastMs);
        List<Incoming> messages = _broker.Queue.ConvertAll(message => Incoming.Read(
            message.Topic, new ReadOnlySequence<byte>(message.Payload), message.Retained,
            SlipRun.StartUtcMs + ReceivedMs(message) + ClockOffMs));
        if (messages.Count > 0 && _intake.TryStore(messages, behind: false))
        {
            Heard.AddRange(_broker.Queue.Select(message => (message, nowMs)));
            _broker.Queue.Clear();
            _looksDue = 1;
        }
    }
}
