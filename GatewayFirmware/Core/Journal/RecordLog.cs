using System;
using GatewayFirmware.Storage;

namespace GatewayFirmware.Journal;

/// <summary>One stream of records, in segment files that are only appended to and deleted. A file's name holds its first seq.</summary>
internal sealed class RecordLog
{
    /// <summary>After this many failed reads in a row, the rest of a segment is given up, so that it cannot block the others.</summary>
    private const int MaxReadFailures = 5;

    /// <summary>The last whole record lies within this many bytes of the end, unless more than one is damaged.</summary>
    private const int TailBytes = 3 * Record.MaxBytes;

    private readonly GuardedFlash _flash;
    private readonly string _prefix;
    private readonly int _minRecordBytes;
    private readonly int _segmentBytes;

    /// <summary>The first seq of each segment, oldest first.</summary>
    private int[] _segments;

    private string _tailName = "";
    private int _tailBytes;

    /// <summary>The newest segment takes no more records.</summary>
    private bool _tailIsClosed = true;

    private string _readName = "";
    private int _readSegment;

    public RecordLog(GuardedFlash flash, string prefix, int minRecordBytes, int segmentBytes, int maxSegments, LogProgress progress)
    {
        _flash = flash;
        _prefix = prefix;
        _minRecordBytes = minRecordBytes;
        _segmentBytes = segmentBytes;
        _segments = new int[maxSegments + 1];
        Progress = progress;
    }

    public readonly LogProgress Progress;

    public int SegmentCount;

    public int OldestSeq => SegmentCount == 0 ? Progress.Next : _segments[0];

    /// <summary>The records in the oldest segment that the broker has not acknowledged. Valid with two segments or more.</summary>
    public int UnsentInOldest => Integers.Max(0, _segments[1] - Progress.Unsent);

    /// <summary>Finds the segments among the flash's files, and the next seq from the newest.</summary>
    public void Open(string[] names, Record scratch)
    {
        for (int i = 0; i < names.Length; i++)
        {
            bool ours = names[i].Length == _prefix.Length + 8 && names[i].Substring(0, _prefix.Length) == _prefix;
            long first = ours ? Bytes.ParseHex(names[i], _prefix.Length) : 0;
            if (first > 0 && first <= int.MaxValue)
            {
                AddSegment((int)first);
            }
        }

        if (SegmentCount > 0)
        {
            RecoverTail(scratch);
        }
    }

    /// <summary>Appends sealed bytes whose seq is <see cref="LogProgress.Next"/>.</summary>
    public bool Append(byte[] bytes, int count)
    {
        bool full = _tailIsClosed || _tailBytes + count > _segmentBytes;
        if (full && (SegmentCount == 0 || _segments[SegmentCount - 1] != Progress.Next))
        {
            AddSegment(Progress.Next);
            _tailName = NameOf(Progress.Next);
            _tailBytes = 0;
        }

        // A failed append may have left part of a record. Recovery reads a tail best when nothing follows such a part.
        _tailIsClosed = !_flash.Append(_tailName, bytes, count);
        _tailBytes += _tailIsClosed ? 0 : count;
        return !_tailIsClosed;
    }

    public bool DeleteOldest()
    {
        if (!_flash.Delete(NameOf(_segments[0])))
        {
            return false;
        }

        Array.Copy(_segments, 1, _segments, 0, --SegmentCount);
        return true;
    }

    public void GiveUpUnsent()
    {
        Progress.Lost += Progress.Next - Progress.Unsent;
        Progress.Unsent = Progress.Next;
    }

    public void DeleteAll()
    {
        _tailIsClosed = true;
        while (SegmentCount > 0 && DeleteOldest())
        {
        }
    }

    /// <summary>Reads the first whole record, of any kind, at or after the position, and leaves the position at its start.</summary>
    public ReadResult Read(LogPosition position, Record record)
    {
        int index = Locate(position);
        while (index >= 0)
        {
            ReadResult result = ReadInSegment(position, record);
            if (result == ReadResult.Found || (result == ReadResult.Failed && !GivesUp(position, record)))
            {
                return result;
            }

            position.Failures = 0;
            if (++index == SegmentCount)
            {
                _tailIsClosed |= result == ReadResult.Failed;
                break;
            }

            position.Segment = _segments[index];
            position.Offset = 0;
        }

        return ReadResult.End;
    }

    /// <summary>Only a failure while other files can be read counts against a segment. A flash that is down may come back.</summary>
    private bool GivesUp(LogPosition position, Record scratch)
    {
        bool othersAreRead = _flash.Read(GatewayState.FilePrefix + "a", 0, scratch.Buffer, 1) >= 0
            || _flash.Read(GatewayState.FilePrefix + "b", 0, scratch.Buffer, 1) >= 0;
        position.Failures = othersAreRead ? position.Failures + 1 : 0;
        return position.Failures >= MaxReadFailures;
    }

    /// <summary>The index of the position's segment, placing the position first if need be; -1 in an empty log.</summary>
    private int Locate(LogPosition position)
    {
        int index = SegmentCount - 1;
        int wanted = position.Segment != 0 ? position.Segment : position.Seq;
        while (index > 0 && _segments[index] > wanted)
        {
            index--;
        }

        if (index >= 0 && _segments[index] != position.Segment)
        {
            // Within a segment seq has no gaps, so the record cannot lie before this.
            position.Segment = _segments[index];
            position.Offset = Integers.Clamp(position.Seq - position.Segment, 0, short.MaxValue) * _minRecordBytes;
        }

        return index;
    }

    private ReadResult ReadInSegment(LogPosition position, Record record)
    {
        string name = NameOf(position.Segment);
        byte[] bytes = record.Buffer;
        while (true)
        {
            int count = _flash.Read(name, position.Offset, bytes, bytes.Length);
            if (count < Record.AnchorBytes)
            {
                return count < 0 && _flash.Length(name) != GuardedFlash.Missing ? ReadResult.Failed : ReadResult.End;
            }

            int length = Record.LengthAt(bytes, 0);
            if (length != 0 && length <= count && Crc32.IsSealed(bytes, length))
            {
                position.Failures = 0;
                return ReadResult.Found;
            }

            // Damage costs no more than its own record: go on from the next bytes that look like a header.
            int skip = 1;
            while (skip < count - 1 && Record.LengthAt(bytes, skip) == 0)
            {
                skip++;
            }

            position.Offset += skip;
        }
    }

    private void RecoverTail(Record scratch)
    {
        int first = _segments[SegmentCount - 1];
        _tailName = NameOf(first);
        int length = _flash.Length(_tailName);
        _tailBytes = length < 0 ? _segmentBytes : length;

        int next = first;
        int soundBytes = ScanTail(Integers.Max(0, _tailBytes - TailBytes), scratch, ref next);
        if (soundBytes == 0 && _tailBytes > TailBytes)
        {
            soundBytes = ScanTail(0, scratch, ref next);
        }

        next += CountDamaged(soundBytes, scratch.Buffer);
        _tailIsClosed = soundBytes != _tailBytes || next < Progress.Next;
        Progress.Next = Integers.Max(next, Progress.Next);
    }

    /// <summary>Returns where the last whole record from that offset on ends, or 0, and moves <paramref name="next"/> past it.</summary>
    private int ScanTail(int offset, Record scratch, ref int next)
    {
        var position = new LogPosition { Segment = _segments[SegmentCount - 1], Offset = offset };
        int soundBytes = 0;
        while (ReadInSegment(position, scratch) == ReadResult.Found)
        {
            next = scratch.Kind == Record.Anchor ? scratch.Seq : scratch.Seq + 1;
            position.Offset += scratch.Length;
            soundBytes = position.Offset;
        }

        return soundBytes;
    }

    /// <summary>
    /// How many seqs the unreadable end of the tail may hold. A record cut short was never published, and its seq is free.
    /// One of full length may have been published before it was damaged, and its seq must not be used again.
    /// </summary>
    private int CountDamaged(int offset, byte[] bytes)
    {
        int damaged = 0;
        while (_tailBytes - offset >= _minRecordBytes)
        {
            int length = _flash.Read(_tailName, offset, bytes, 2) == 2 ? Record.LengthAt(bytes, 0) : 0;
            if (length == 0)
            {
                return damaged + ((_tailBytes - offset) / _minRecordBytes);
            }

            offset += length;
            damaged += offset <= _tailBytes && length >= _minRecordBytes ? 1 : 0;
        }

        return damaged;
    }

    private void AddSegment(int first)
    {
        if (SegmentCount == _segments.Length)
        {
            // Only when the quota has shrunk, or deleting fails.
            var larger = new int[SegmentCount * 2];
            Array.Copy(_segments, larger, SegmentCount);
            _segments = larger;
        }

        int index = SegmentCount++;
        for (; index > 0 && _segments[index - 1] > first; index--)
        {
            _segments[index] = _segments[index - 1];
        }

        _segments[index] = first;
    }

    private string NameOf(int segment)
    {
        if (segment != _readSegment)
        {
            _readSegment = segment;
            _readName = _prefix + Bytes.Hex(segment);
        }

        return _readName;
    }
}
