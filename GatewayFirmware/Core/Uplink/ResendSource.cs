using GatewayFirmware.Journal;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Publishes acknowledged records again, because a broker can lose what it has acknowledged.</summary>
internal sealed class ResendSource(FlashJournal journal, RecordStream stream, RecordFormat format) : IMessageSource
{
    /// <summary>Null between resends, to spare the heap.</summary>
    private RecordReader? _reader;

    private int _untilSeq;

    public RecordLog Log => stream.Log;

    public bool IsBusy => _reader != null && _reader.Seq < _untilSeq;

    /// <summary>The range's first record that is not damaged, or one past its end. Call it only while not busy.</summary>
    public int FirstHeld(int fromSeq, int toSeq)
    {
        _untilSeq = 0;
        _reader = new RecordReader(journal, stream, format);
        _reader.Seek(fromSeq);
        _reader.Find(toSeq + 1);
        return _reader.Seq;
    }

    /// <summary>Begins at <see cref="FirstHeld"/>. Records that are still in the backlog are left to it.</summary>
    public void Begin(int toSeq) => _untilSeq = Integers.Min(toSeq + 1, Log.Progress.Unsent);

    public bool Write(Message message, StepTime now)
    {
        _reader = IsBusy ? _reader : null;
        return _reader != null && now.IsQuiet && _reader.Write(message, _untilSeq, now);
    }

    public void Acknowledge(StepTime now) => _reader?.Advance();
}
