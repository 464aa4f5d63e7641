using GatewayFirmware.Ports;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Journal;

/// <summary>The two streams, walks and batches of firings, and the flash quota that they share.</summary>
internal sealed class FlashJournal
{
    public const int BlockBytes = 4096;

    private const string WalkPrefix = "gg-w1-";
    private const string EventPrefix = "gg-e1-";

    /// <summary>Kept free of records: the remote settings' two files of up to two blocks. The state is too small to take one.</summary>
    private const int ReservedBlocks = 5;

    /// <summary>A larger quota gets larger segments and not more of them, because listing the files takes heap.</summary>
    private const int MostSegments = 64;

    /// <summary>The file system keeps a few pointers in each block of a file.</summary>
    private const int PointerBytesPerBlock = 16;

    public readonly RecordStream Walks;
    public readonly RecordStream Events;

    /// <summary>For whoever reads ahead in a log; its content lasts for one call.</summary>
    public readonly Record Scratch = new(Record.MaxBytes);

    private readonly GatewayState _state;
    private readonly int _segmentBlocks;
    private readonly int _maxSegments;

    public FlashJournal(GuardedFlash flash, GatewayState state, WallClock clock, IMachine machine)
    {
        _state = state;
        int blocks = (flash.QuotaBytes / BlockBytes) - ReservedBlocks;
        _segmentBlocks = Integers.Max(1, (blocks + MostSegments - 1) / MostSegments);

        // One segment is spare: a new one is written before an old one is deleted.
        _maxSegments = Integers.Max(2, (blocks / _segmentBlocks) - 1);

        string[] names = flash.List();
        if (!state.WasStored)
        {
            long epoch = EpochIn(names);
            state.Epoch = epoch < 0 ? machine.NextRandom() : (int)epoch;
        }

        Epoch = Bytes.Hex(state.Epoch);
        Walks = new RecordStream(OpenLog(flash, names, WalkPrefix, WalkLayout.RecordBytes, state.Walks), clock);
        Events = new RecordStream(OpenLog(flash, names, EventPrefix, EventLayout.MinRecordBytes, state.Events), clock);
    }

    public string Epoch { get; }

    public int UsedBytes => SegmentCount * _segmentBlocks * BlockBytes;

    /// <summary>Records found unreadable since boot.</summary>
    public long Damaged { get; set; }

    public long LastLossMs { get; private set; } = Moment.LongAgo;

    private int SegmentCount => Walks.Log.SegmentCount + Events.Log.SegmentCount;

    public bool Append(RecordStream stream, Record record, long nowMs)
    {
        bool stored = stream.Append(record, nowMs);

        // A write may fail because the quota promised more than there is. Make room, but never at the cost of an unsent walk.
        if (!stored && SegmentCount > _maxSegments / 2)
        {
            Evict(nowMs, evenUnsentWalks: false);
        }

        while (stored && SegmentCount > _maxSegments && Evict(nowMs, evenUnsentWalks: true))
        {
        }

        return stored;
    }

    public void CountLost(LogProgress progress, int records, long nowMs)
    {
        progress.Lost += records;
        LastLossMs = nowMs;
        _state.SaveSoon();
    }

    /// <summary>Every segment's name holds the epoch, so it outlives the loss of the state.</summary>
    private static long EpochIn(string[] names)
    {
        for (int i = 0; i < names.Length; i++)
        {
            string prefix = names[i].Length > WalkPrefix.Length ? names[i].Substring(0, WalkPrefix.Length) : "";
            long epoch = prefix == WalkPrefix || prefix == EventPrefix ? Bytes.ParseHex(names[i], prefix.Length) : -1;
            if (epoch >= 0)
            {
                return epoch;
            }
        }

        return -1;
    }

    private RecordLog OpenLog(GuardedFlash flash, string[] names, string prefix, int minRecordBytes, LogProgress progress)
    {
        int segmentBytes = _segmentBlocks * (BlockBytes - PointerBytesPerBlock);
        var log = new RecordLog(flash, prefix + Epoch + "-", minRecordBytes, segmentBytes, _maxSegments, progress);
        log.Open(names, Scratch);
        if (!_state.WasStored)
        {
            progress.Unsent = log.OldestSeq;
        }

        return log;
    }

    private bool Evict(long nowMs, bool evenUnsentWalks)
    {
        RecordLog? log = LeastValuable(evenUnsentWalks);
        if (log == null)
        {
            return false;
        }

        int unsent = log.UnsentInOldest;
        log.Progress.Unsent += unsent;
        log.Progress.Lost += unsent;

        // Saved first, so that a power cut between the two neither hides a loss nor makes one up.
        _state.Save();
        bool deleted = log.DeleteOldest();
        if (unsent > 0)
        {
            // A segment that could not be deleted is still there to be sent.
            log.Progress.Unsent -= deleted ? 0 : unsent;
            log.Progress.Lost -= deleted ? 0 : unsent;
            LastLossMs = deleted ? nowMs : LastLossMs;
            _state.SaveSoon();
        }

        return deleted;
    }

    /// <summary>What the broker has goes first, then room firings, then walks. A log's newest segment always stays.</summary>
    private RecordLog? LeastValuable(bool evenUnsentWalks)
    {
        RecordLog walks = Walks.Log;
        RecordLog events = Events.Log;
        bool sentWalks = walks.SegmentCount > 1 && walks.UnsentInOldest == 0;
        bool sentEvents = events.SegmentCount > 1 && events.UnsentInOldest == 0;
        if (sentWalks && (!sentEvents || walks.SegmentCount > _maxSegments * 3 / 4))
        {
            return walks;
        }

        return events.SegmentCount > 1 ? events : evenUnsentWalks && walks.SegmentCount > 1 ? walks : null;
    }
}
