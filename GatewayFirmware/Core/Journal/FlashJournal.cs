using GatewayFirmware.Gait;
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

    /// <summary>Walks that the board measured in another home and has not sent; null when there were none at boot.</summary>
    public readonly RecordStream? Former;

    /// <summary>The first of those.</summary>
    public readonly int FormerFromSeq;

    /// <summary>For whoever reads ahead in a log; its content lasts for one call.</summary>
    public readonly Record Scratch = new(Record.MaxBytes);

    private readonly GatewayState _state;
    private readonly int _segmentBlocks;
    private readonly int _maxSegments;

    public FlashJournal(GuardedFlash flash, GatewayState state, WallClock clock, Board board, string home)
    {
        _state = state;
        int blocks = (flash.QuotaBytes / BlockBytes) - ReservedBlocks;
        _segmentBlocks = Integers.Max(1, (blocks + MostSegments - 1) / MostSegments);

        // One segment is spare: a new one is written before an old one is deleted. The loader's share lowers the number of segments
        // and not their size, so that a journal which was filled without a loader shrinks at once.
        _maxSegments = Integers.Max(2, ((blocks - (board.ReservedBytes / BlockBytes)) / _segmentBlocks) - 1);

        string[] names = flash.List();
        long foundEpoch = -1;
        for (int i = 0; i < names.Length && foundEpoch < 0; i++)
        {
            // Every segment's name holds the epoch, so it outlives the loss of the state.
            foundEpoch = EpochOf(names[i], WalkPrefix) < 0 ? EpochOf(names[i], EventPrefix) : EpochOf(names[i], WalkPrefix);
        }

        Ownership.Settle(state, home, foundEpoch, board.Machine);
        StateWords words = state.Words;
        Epoch = Bytes.Hex(state.Epoch);
        Walks = new RecordStream(
            Epoch, OpenLog(flash, names, WalkPrefix + Epoch, WalkLayout.RecordBytes, state.Walks), clock,
            new ClockSteps(words, StateWord.WalkSteps));
        Events = new RecordStream(
            Epoch, OpenLog(flash, names, EventPrefix + Epoch, EventLayout.MinRecordBytes, state.Events), clock,
            new ClockSteps(words, StateWord.EventSteps));

        for (int i = 0; i < names.Length; i++)
        {
            long walksOf = EpochOf(names[i], WalkPrefix);
            long eventsOf = EpochOf(names[i], EventPrefix);
            if (eventsOf >= 0 && (int)eventsOf != state.Epoch)
            {
                // Firings name their sensors through the settings that have gone.
                flash.Delete(names[i]);
            }
            else if (walksOf >= 0 && (int)walksOf != state.Epoch && Former == null)
            {
                string epoch = Bytes.Hex((int)walksOf);
                RecordLog log = OpenLog(flash, names, WalkPrefix + epoch, WalkLayout.RecordBytes, new LogProgress());
                int unsent = (int)walksOf == words[StateWord.FormerEpoch] ? words[StateWord.FormerUnsent] : 0;
                FormerFromSeq = Integers.Max(log.OldestSeq, unsent);
                log.Progress.Unsent = FormerFromSeq;
                Former = new RecordStream(epoch, log, clock, null);
                DeleteSentFormer();
            }
        }
    }

    public readonly string Epoch;

    /// <summary>Something has happened that the broker's retained health should show, in case it is the gateway's last word.</summary>
    public bool HasNews;

    /// <summary>Walks that wait in memory, because the flash will not take them.</summary>
    public int WaitingWalks;

    public bool FormerIsDoubted => _state.Words[StateWord.FormerIsDoubted] != 0;

    public int UsedBytes => SegmentCount * _segmentBlocks * BlockBytes;

    /// <summary>Records found unreadable since boot.</summary>
    public long Damaged;

    public long LastLossMs = Millis.LongAgo;

    private int SegmentCount => Walks.Log.SegmentCount + Events.Log.SegmentCount + (Former == null ? 0 : Former.Log.SegmentCount);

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

    public void CountUnstoredWalks(int walks, long nowMs)
    {
        _state.Words[StateWord.UnstoredWalks] += walks;
        HasNews = true;
        CountLost(_state.Walks, walks, nowMs);
    }

    /// <summary>Remembers the speed for health, unless it is in doubt.</summary>
    public void NoteSpeed(Walk walk)
    {
        if ((walk.Flags & (WalkFlags.Unsteady | WalkFlags.TimingUncertain)) == 0)
        {
            _state.Words[StateWord.LastSpeedMmS] = walk.SpeedMmS;
        }
    }

    /// <summary>Takes in a large step of the clock. It is saved at once, since a power cut would leave the records misdated.</summary>
    public void NoteStep(long stepMs)
    {
        Walks.NoteStep(stepMs);
        Events.NoteStep(stepMs);
        HasNews = true;
        _state.SaveSoon();
        _state.Words.Save();
    }

    /// <summary>Deletes those segments of the former home's walks that the broker has acknowledged.</summary>
    public void DeleteSentFormer()
    {
        RecordLog? log = Former?.Log;
        while (log != null && log.SegmentCount > 0
            && (log.SegmentCount > 1 ? log.UnsentInOldest == 0 : log.Progress.Unsent >= log.Progress.Next) && log.DeleteOldest())
        {
        }
    }

    private static long EpochOf(string name, string prefix) =>
        name.Length > prefix.Length && name.Substring(0, prefix.Length) == prefix ? Bytes.ParseHex(name, prefix.Length) : -1;

    private RecordLog OpenLog(GuardedFlash flash, string[] names, string prefix, int minRecordBytes, LogProgress progress)
    {
        int segmentBytes = _segmentBlocks * (BlockBytes - PointerBytesPerBlock);
        var log = new RecordLog(flash, prefix + "-", minRecordBytes, segmentBytes, _maxSegments, progress);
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
