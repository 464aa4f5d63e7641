using GatewayFirmware.Gait;
using GatewayFirmware.Time;

namespace GatewayFirmware.Journal;

/// <summary>Decides when to write: a walk at once, firings in batches between walks. It holds both while the flash fails.</summary>
internal sealed class Recorder
{
    /// <summary>A batch is written at the first quiet moment after this, and at the latest just before a minute is up.</summary>
    private const int BatchMs = 50 * Millis.Second;

    private const int MaxBatchMs = 59 * Millis.Second;
    private const int RetryMs = 10 * Millis.Second;
    private const int MaxWaitingWalks = 8;

    private readonly FlashJournal _journal;
    private readonly Record[] _walks = new Record[MaxWaitingWalks];
    private readonly Record _batch = new(Record.MaxBytes);
    private int _firstWalk;
    private int _walkCount;
    private int _eventCount;
    private long _retryAtMs = Millis.LongAgo;

    public Recorder(FlashJournal journal)
    {
        _journal = journal;
        for (int i = 0; i < MaxWaitingWalks; i++)
        {
            _walks[i] = new Record(WalkLayout.RecordBytes);
        }
    }

    public long LastFiringMs = Millis.LongAgo;

    public bool HasWalk => _walkCount > 0;

    /// <summary>Walks since boot that the flash never took.</summary>
    public int UnstoredWalks;

    /// <summary>The same for batches of firings.</summary>
    public int UnstoredBatches;

    public void AddWalk(Walk walk)
    {
        _journal.NoteSpeed(walk);
        if (_walkCount == MaxWaitingWalks && !StoreWalks(walk.StartMs))
        {
            CountUnstoredWalks(1, walk.StartMs);
            return;
        }

        WalkLayout.Write(walk, _walks[(_firstWalk + _walkCount++) % MaxWaitingWalks]);
    }

    public void AddFiring(int sensorKey, bool active, long atMs)
    {
        LastFiringMs = atMs;
        if ((_eventCount == EventLayout.MaxEvents || atMs - _batch.StartMs > MaxBatchMs) && !StoreBatch(atMs))
        {
            DropBatch(atMs);
        }

        if (_eventCount == 0)
        {
            _batch.StartMs = atMs;
            _batch.Flags = 0;
        }

        EventLayout.Write(_batch, _eventCount++, Integers.Max(0, (int)(atMs - _batch.StartMs)), sensorKey, active);
    }

    public void Tick(StepTime now)
    {
        if (!now.Reached(_retryAtMs))
        {
            return;
        }

        bool batchIsDue = _eventCount > 0 && now.Reached(_batch.StartMs + (now.IsQuiet ? BatchMs : MaxBatchMs));
        if (!StoreWalks(now.Ms) || (batchIsDue && !StoreBatch(now.Ms)) || (now.IsQuiet && !StoreAnchors()))
        {
            _retryAtMs = now.Ms + RetryMs;
            now.WakeAt(_retryAtMs);
        }
    }

    /// <summary>The last chance for what waits. Returns whether all of it was stored.</summary>
    public bool StoreAll(long nowMs)
    {
        bool walksAreStored = StoreWalks(nowMs);
        if (!walksAreStored)
        {
            CountUnstoredWalks(_walkCount, nowMs);
        }

        bool batchIsStored = StoreBatch(nowMs);
        if (!batchIsStored)
        {
            DropBatch(nowMs);
        }

        StoreAnchors();
        return walksAreStored && batchIsStored;
    }

    private void CountUnstoredWalks(int walks, long nowMs)
    {
        UnstoredWalks += walks;
        _journal.CountUnstoredWalks(walks, nowMs);
    }

    private void DropBatch(long nowMs)
    {
        UnstoredBatches++;
        _journal.CountLost(_journal.Events.Log.Progress, 1, nowMs);
        _eventCount = 0;
    }

    private bool StoreAnchors() => _journal.Walks.StoreAnchor() && _journal.Events.StoreAnchor();

    private bool StoreWalks(long nowMs)
    {
        while (_walkCount > 0 && _journal.Append(_journal.Walks, _walks[_firstWalk], nowMs))
        {
            _firstWalk = (_firstWalk + 1) % MaxWaitingWalks;
            _walkCount--;
        }

        _journal.HasNews |= _journal.WaitingWalks != _walkCount;
        _journal.WaitingWalks = _walkCount;
        return _walkCount == 0;
    }

    private bool StoreBatch(long nowMs)
    {
        if (_eventCount > 0 && _journal.Append(_journal.Events, _batch, nowMs))
        {
            _eventCount = 0;
        }

        return _eventCount == 0;
    }
}
