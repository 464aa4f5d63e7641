using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Collecting;

/// <summary>
/// All that a collector does with its database, through outages and restores. It has no thread, socket or clock of its own.
/// </summary>
/// <param name="options">The database, and where to say things.</param>
/// <param name="id">Names this collector in the database.</param>
/// <param name="open">Opens the database, at first and after every failure.</param>
internal sealed class DatabaseWriter(CollectorOptions options, string id, Func<Database> open) : IDisposable
{
    private const int SmallGroup = 64;

    private readonly ResendPlanner _planner = new(options.GraceMs, options.Log);
    private readonly LockedHomes _lockedHomes = new(options.Log);
    private readonly HomeQuota _quota = new();

    // Every health report repeats these, so a crash that loses them only delays the search for missing batches.
    private readonly StreamMarks _postponed = new();
    private Database? _database;
    private volatile string? _lastFailure;
    private bool _fileIsInDoubt;

    // The database counts this collector's commits too. One that has counted fewer has been restored.
    private long _commits;
    private long _committing;

    public StoreCounts StoreCounts { get; private set; } = new();

    /// <summary>Whether the last use of the database worked.</summary>
    public bool IsSound => _lastFailure is null;

    /// <summary>Messages may have been missed, so the homes' retained status and health should be read again.</summary>
    public bool WantsRetained { get; set; }

    /// <summary>Returns whether the messages are on disk. <paramref name="behind"/> says that many more are waiting.</summary>
    public bool TryStore(IReadOnlyList<Incoming> messages, bool behind) => Try(
        session =>
        {
            if (behind)
            {
                session.EnlargeCache();
            }

            _lockedHomes.Write(session, StoreOn(session, behind), messages);
        },
        idle: messages.Count < SmallGroup);

    /// <summary>Returns the commands to publish now.</summary>
    public List<ResendRequest> Look(long nowMs, bool behind = false)
    {
        List<ResendRequest> requests = [];
        Try(
            session =>
            {
                NoteCommits(session.Number("SELECT commits FROM collectors WHERE id = $1", id) ?? 0);
                _lockedHomes.Retry(session, StoreOn(session, behind: false));
                WritePostponed(session);
                requests = _planner.Look(session, nowMs);
            },
            idle: !behind);
        return requests;
    }

    public void Dispose()
    {
        _database?.Dispose();
        _database = null;
    }

    private MessageStore StoreOn(Session session, bool behind) => new(session, options.Log)
    {
        Quota = _quota,
        Postponed = behind ? _postponed : null,
        Alongside = () => _committing = session.Number(
            "INSERT INTO collectors VALUES ($1, 1) ON CONFLICT (id) DO UPDATE SET commits = collectors.commits + 1 RETURNING commits",
            id) ?? 0,
        Committed = counts =>
        {
            session.Rest(idle: false);
            NoteCommits(_committing - 1);
            _commits = _committing;
            StoreCounts += counts;
        },
    };

    private void NoteCommits(long counted)
    {
        if (counted < _commits)
        {
            options.Log.LogWarning(
                "The database has been replaced or restored, and lacks records that were stored. "
                + "They are fetched again from the gateways, as far as these still hold them.");
            WantsRetained = true;
        }

        _commits = counted;
    }

    private void WritePostponed(Session session)
    {
        try
        {
            if (!_postponed.IsEmpty)
            {
                session.InTransaction(() => StreamTable.Note(session, _postponed));
            }
        }
        catch (JobFailedException e) when (session.IsRowLock(e))
        {
            // They are let go, since waiting for one home would stop the search in all.
        }

        _postponed.Clear();
    }

    private bool Try(Action<Session> work, bool idle)
    {
        try
        {
            Session session = Connect();
            work(session);
            session.Rest(idle);
        }
        catch (Exception e) when (e is JobFailedException || (e is BadInputException && _fileIsInDoubt))
        {
            _fileIsInDoubt |= _database?.Session.MayBeStale() == true;
            Dispose();
            if (e.Message != _lastFailure)
            {
                options.Log.LogWarning(e, "{Cause}. Trying again; no message is acknowledged until it is stored.", e.Message.TrimEnd('.'));
            }

            _lastFailure = e.Message;
            return false;
        }

        if (_lastFailure is not null)
        {
            options.Log.LogInformation("The database is back.");
            _lastFailure = null;

            // The broker's queue may have overflowed meanwhile.
            WantsRetained = true;
        }

        return true;
    }

    private Session Connect()
    {
        if (_database?.Session.MayBeStale() == true)
        {
            // While a file is being replaced it may be missing or cut short, which at any other time would end the job.
            _fileIsInDoubt = true;
            Dispose();
        }

        if (_database is null)
        {
            _database = open();
            _database.Session.LimitWaits(LockedHomes.LockWaitMs);
            _fileIsInDoubt = false;
        }

        return _database.Session;
    }
}
