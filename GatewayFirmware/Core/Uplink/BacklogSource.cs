using GatewayFirmware.Journal;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Publishes a stream's records in order, and retires each only when the broker has acknowledged it.</summary>
internal sealed class BacklogSource(FlashJournal journal, RecordStream stream, GatewayState state, RecordFormat format) : IMessageSource
{
    private readonly RecordReader _reader = new(journal, stream, format);
    private readonly LogProgress _progress = stream.Log.Progress;

    public bool Write(Message message, StepTime now)
    {
        // Reading the flash stalls the board, so a backlog rests during a walk. A walk just measured does not wait.
        int untilSeq = stream.SendableUntil;
        int waiting = untilSeq - _progress.Unsent;
        if (waiting <= 0 || !(now.IsQuiet || (waiting == 1 && stream == journal.Walks)))
        {
            return false;
        }

        if (_reader.Seq != _progress.Unsent)
        {
            _reader.Seek(_progress.Unsent);
        }

        bool written = _reader.Write(message, untilSeq, now);
        int unreadable = _reader.Seq - _progress.Unsent;
        if (unreadable > 0)
        {
            _progress.Unsent = _reader.Seq;
            journal.Damaged += unreadable;
            journal.CountLost(_progress, unreadable, now.Ms);
            journal.DeleteSentFormer();
        }

        return written;
    }

    public void Acknowledge(StepTime now)
    {
        _reader.Advance();
        _progress.Unsent = Integers.Max(_progress.Unsent, _reader.Seq);
        state.SaveEventually(now.Ms);
        journal.HasNews |= stream != journal.Events;
        journal.DeleteSentFormer();
    }
}
