using GatewayFirmware.Gait;
using GatewayFirmware.Time;

namespace GatewayFirmware.Journal;

/// <summary>Decides when to write: a walk at once, firings in batches between walks. It holds both while the flash fails.</summary>
internal sealed class Recorder(FlashJournal journal)
{
    /// <summary>A batch is written at the first quiet moment after this, and at the latest just before a minute is up.</summary>
    private const int BatchMs = 50 * Millis.Second;

    private const int MaxBatchMs = 59 * Millis.Second;
    private const int RetryMs = 10 * Millis.Second;
    private const int MaxWaitingWalks = 8;

    /// <summary>A ring that starts afresh whenever it is empty, so that all but its first record are made only if walks pile up.</summary>
    private readonly Record[] _walks = NewRing();

    private readonly Record _batch = new(Record.MaxBytes);
    private int _firstWalk;
    private int _walkCount;
    private int _eventCount;
    private long _retryAtMs = Millis.LongAgo;

    public long LastFiringMs = Millis.LongAgo;

    public bool HasWalk => _walkCount > 0;

    /// <summary>Walks since boot that the flash never took.</summary>
    public int UnstoredWalks;

    /// <summary>The same for batches of firings.</summary>
    public int UnstoredBatches;

    public void AddWalk(Walk walk)
    {
        journal.NoteSpeed(walk);
        if (_walkCount == MaxWaitingWalks && !StoreWalks(walk.StartMs))
        {
            CountUnstoredWalks(1, walk.StartMs);
            return;
        }

        _firstWalk = _walkCount == 0 ? 0 : _firstWalk;
        int slot = (_firstWalk + _walkCount) % MaxWaitingWalks;
        if (_walks[slot] == null)
        {
            _walks[slot] = new Record(WalkLayout.RecordBytes);
        }

        WalkLayout.Write(walk, _walks[slot]);
        _walkCount++;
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

    /// <summary>A usual walk needs no memory, so it is not lost when the heap runs short.</summary>
    private static Record[] NewRing()
    {
        var ring = new Record[MaxWaitingWalks];
        ring[0] = new Record(WalkLayout.RecordBytes);
        return ring;
    }

    private void CountUnstoredWalks(int walks, long nowMs)
    {
        UnstoredWalks += walks;
        journal.CountUnstoredWalks(walks, nowMs);
    }

    private void DropBatch(long nowMs)
    {
        UnstoredBatches++;
        journal.CountLost(journal.Events.Log.Progress, 1, nowMs);
        _eventCount = 0;
    }

    private bool StoreAnchors() => journal.Walks.StoreAnchor() && journal.Events.StoreAnchor();

    private bool StoreWalks(long nowMs)
    {
        while (_walkCount > 0 && journal.Append(journal.Walks, _walks[_firstWalk], nowMs))
        {
            _firstWalk = (_firstWalk + 1) % MaxWaitingWalks;
            _walkCount--;
        }

        journal.HasNews |= journal.WaitingWalks != _walkCount;
        journal.WaitingWalks = _walkCount;
        return _walkCount == 0;
    }

    private bool StoreBatch(long nowMs)
    {
        if (_eventCount > 0 && journal.Append(journal.Events, _batch, nowMs))
        {
            _eventCount = 0;
        }

        return _eventCount == 0;
    }
}
