using GatewayFirmware.Journal;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Goes through a stream in order of seq, making a message of each record that can still be read.</summary>
internal sealed class RecordReader(FlashJournal journal, RecordStream stream, RecordFormat format)
{
    private const int RetryMs = 10 * Millis.Second;

    private readonly LogPosition _position = new();
    private readonly Record _record = new(stream == journal.Events ? Record.MaxBytes : 2 * WalkLayout.RecordBytes);
    private long _retryAtMs = Millis.LongAgo;

    /// <summary>The record that is next, or that was last written and has not been acknowledged.</summary>
    public int Seq => _position.Seq;

    public void Seek(int seq) => _position.Seek(seq);

    /// <summary>Moves <see cref="Seq"/> past the records that are gone, but not past <paramref name="untilSeq"/>.</summary>
    public ReadResult Find(int untilSeq)
    {
        ReadResult result;
        while ((result = stream.Log.Read(_position, _record)) == ReadResult.Found
            && (_record.Kind == Record.Anchor || _record.Seq < _position.Seq))
        {
            _position.Offset += _record.Length;
        }

        if (result == ReadResult.End || (result == ReadResult.Found && _record.Seq >= untilSeq))
        {
            Seek(untilSeq);
            return ReadResult.End;
        }

        _position.Seq = result == ReadResult.Found ? _record.Seq : _position.Seq;
        return result;
    }

    /// <summary>Writes the first record before <paramref name="untilSeq"/>. <see cref="Seq"/> moves past those that are gone.</summary>
    public bool Write(Message message, int untilSeq, StepTime now)
    {
        if (_position.Seq >= untilSeq || !now.Reached(_retryAtMs))
        {
            return false;
        }

        ReadResult result = Find(untilSeq);
        if (result == ReadResult.End)
        {
            return false;
        }

        long utcMs = result == ReadResult.Found ? stream.TimeOf(_record, journal.Scratch) : RecordStream.TimePending;
        if (utcMs == RecordStream.TimePending)
        {
            _retryAtMs = now.Ms + RetryMs;
            now.WakeAt(_retryAtMs);
            return false;
        }

        format.Write(message, stream, _record, utcMs);
        return true;
    }

    /// <summary>Moves on from the record last written.</summary>
    public void Advance()
    {
        _position.Seq++;
        _position.Offset += _record.Length;
    }
}
