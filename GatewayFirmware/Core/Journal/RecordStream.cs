using System;
using GatewayFirmware.Gait;
using GatewayFirmware.Time;

namespace GatewayFirmware.Journal;

/// <summary>Gives a log's records their seq and their time, also those stored before the clock was set.</summary>
internal sealed class RecordStream(string epoch, RecordLog log, WallClock clock, ClockSteps? steps)
{
    public const long TimeUnknown = -1;

    /// <summary>The flash failed while the time was being looked up.</summary>
    public const long TimePending = -2;

    public readonly string Epoch = epoch;
    public readonly RecordLog Log = log;

    private readonly LogPosition _ahead = new();

    /// <summary>Undated records from this seq on are of this boot, and can still be dated.</summary>
    private readonly int _bootSeq = log.Progress.Next;

    // The last range of undated records that was looked up.
    private int _rangeFrom;
    private int _rangeUntil;
    private bool _rangeIsDated;
    private long _rangeOffsetMs;

    /// <summary>Records of this boot wait for the clock. A reboot now would cost them their time.</summary>
    public bool AwaitsClock;

    /// <summary>The records before this seq have all the time that they will ever have.</summary>
    public int SendableUntil => AwaitsClock ? _bootSeq : Log.Progress.Next;

    public bool Append(Record record, long nowMs)
    {
        if (!StoreAnchor())
        {
            return false;
        }

        if (clock.IsSet && clock.IsStale(nowMs))
        {
            record.Flags |= WalkFlags.ClockNotSynced;
        }

        record.Seal(clock.IsSet ? Record.Dated : Record.Undated, Log.Progress.Next, record.StartMs + clock.OffsetMs);
        if (!Log.Append(record.Buffer, record.Length))
        {
            return false;
        }

        Log.Progress.Next++;
        AwaitsClock |= !clock.IsSet;
        return true;
    }

    /// <summary>Once the clock is set, stores what dates the undated records. False when that is due and has failed.</summary>
    public bool StoreAnchor()
    {
        if (!AwaitsClock || !clock.IsSet)
        {
            return true;
        }

        // It is stored twice, because many records depend on it.
        var anchor = new Record(2 * Record.AnchorBytes) { Length = Record.AnchorBytes };
        Bytes.Put(anchor.Buffer, Record.HeaderBytes, _bootSeq, 4);
        anchor.Seal(Record.Anchor, Log.Progress.Next, clock.OffsetMs);
        Array.Copy(anchor.Buffer, 0, anchor.Buffer, Record.AnchorBytes, Record.AnchorBytes);
        AwaitsClock = !Log.Append(anchor.Buffer, anchor.Buffer.Length);
        return !AwaitsClock;
    }

    /// <summary>Takes in a large step of the clock. Records that still wait for their anchor will get the new time from it.</summary>
    public void NoteStep(long stepMs)
    {
        if (steps != null && !AwaitsClock && Log.Progress.Next > _bootSeq)
        {
            steps.Add(_bootSeq, Log.Progress, stepMs);
        }
    }

    /// <summary>A sendable record's UTC time, <see cref="TimeUnknown"/> or <see cref="TimePending"/>. It flags a doubtful one.</summary>
    public long TimeOf(Record record, Record scratch)
    {
        int seq = record.Seq;
        long utcMs = record.TimeMs;
        if (steps != null && steps.Doubts(seq))
        {
            record.Flags |= WalkFlags.ClockNotSynced;
            utcMs += steps.ShiftMs(seq);
        }

        if (record.Kind == Record.Dated)
        {
            return Believed(utcMs);
        }

        if ((seq < _rangeFrom || seq >= _rangeUntil) && !FindAnchor(seq, scratch))
        {
            return TimePending;
        }

        return _rangeIsDated ? Believed(utcMs + _rangeOffsetMs) : TimeUnknown;
    }

    /// <summary>A record that has missed one of many steps may have been moved out of the years that a clock can show.</summary>
    private static long Believed(long utcMs) => utcMs < WallClock.Year2000Ms ? TimeUnknown : utcMs;

    /// <summary>An anchor follows its records directly, so the search ends at the first record that is not undated.</summary>
    private bool FindAnchor(int seq, Record scratch)
    {
        int until = seq < _bootSeq ? _bootSeq : Log.Progress.Next;
        _ahead.Seek(seq);
        ReadResult result;
        while ((result = Log.Read(_ahead, scratch)) == ReadResult.Found && (scratch.Seq <= seq || scratch.Kind == Record.Undated))
        {
            _ahead.Offset += scratch.Length;
        }

        if (result == ReadResult.Failed)
        {
            return false;
        }

        _rangeIsDated = false;
        if (result == ReadResult.Found)
        {
            int anchoredFrom = scratch.Kind == Record.Anchor ? (int)Bytes.Get(scratch.Buffer, Record.HeaderBytes, 4) : scratch.Seq;
            _rangeIsDated = anchoredFrom <= seq;
            _rangeOffsetMs = scratch.TimeMs;
            until = _rangeIsDated ? scratch.Seq : anchoredFrom;
        }

        _rangeFrom = seq;
        _rangeUntil = until;
        return true;
    }
}
