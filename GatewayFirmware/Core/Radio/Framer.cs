using System;
using GatewayFirmware.Time;

namespace GatewayFirmware.Radio;

/// <summary>
/// Cuts the receiver's bytes into frames. The stream has no delimiter, and repeats read two bytes late can pass every check
/// as another address. So a run of bytes between two silences is judged whole, and the best-scoring cut wins.
/// </summary>
internal sealed class Framer(bool mr26a, AddressBook addresses, RadioCounters counters, IFrameSink sink)
{
    /// <summary>Longer than a USB adapter holds bytes back, shorter than the 70 ms that a frame takes on the air.</summary>
    private const int SilenceMs = 30;

    /// <summary>How long the start of a frame waits for its end.</summary>
    private const int SplitMs = 250;

    private const int Capacity = 48;

    private const int ScoreFrame = 8;
    private const int ScoreKnown = 32;
    private const int ScoreRepeat = 6;
    private const int ScoreNextIsSame = 4;
    private const int ScoreStartsRun = 2;
    private const int ScoreEndsRun = 3;

    private readonly int _size = mr26a ? FrameDecoder.Mr26aBytes : FrameDecoder.W800Bytes;
    private readonly byte[] _bytes = new byte[Capacity];
    private readonly long[] _readAtMs = new long[Capacity];
    private readonly int[] _frames = new int[Capacity];
    private readonly short[] _bestFrom = new short[Capacity + 1];
    private readonly byte[] _swapped = new byte[FrameDecoder.W800Bytes];
    private int _length;

    /// <summary>The leading bytes that are left over from before a silence.</summary>
    private int _carried;

    private int _junkBytes;
    private bool _late;
    private int _lastFrame;

    public bool IsIdle => _length == 0;

    public void Push(byte[] bytes, int count, long atMs, bool late)
    {
        if (_length > 0)
        {
            Settle(atMs);
        }

        // Nearly every read is one whole frame of a known sensor.
        if (_length == 0 && count == _size && TakeIfKnown(bytes, atMs, late))
        {
            return;
        }

        for (int i = 0; i < count; i++)
        {
            if (_length == Capacity)
            {
                Cut(runHasEnded: false);
                late = true;
            }

            _bytes[_length] = bytes[i];
            _readAtMs[_length++] = atMs;
        }

        _late |= late;
    }

    public void Tick(StepTime now)
    {
        if (_length > 0)
        {
            Settle(now.Ms);
        }

        if (_length > 0)
        {
            now.WakeAt(_readAtMs[_length - 1] + 1 + (_length > _carried ? SilenceMs : SplitMs));
        }
    }

    /// <summary>Judges the bytes that silence has followed by <paramref name="nowMs"/>.</summary>
    public void Settle(long nowMs)
    {
        long silentMs = _length == 0 ? 0 : nowMs - _readAtMs[_length - 1];
        if (silentMs > SilenceMs && _length > _carried)
        {
            Cut(runHasEnded: true);
        }

        if (silentMs > SplitMs)
        {
            _junkBytes += _length;
            _length = 0;
            _carried = 0;
            CountJunk();
        }
    }

    private bool TakeIfKnown(byte[] bytes, long atMs, bool late)
    {
        int frame = Decode(bytes, 0);
        if (!IsKnown(frame))
        {
            return false;
        }

        Emit(frame, atMs, late);
        return true;
    }

    private void Cut(bool runHasEnded)
    {
        ScoreCuts(runHasEnded);

        // In a run that goes on, the last bytes wait for those that follow them.
        int end = runHasEnded ? _length - _size + 1 : _length - (2 * _size);
        int at = 0;
        while (at < end)
        {
            if (StartsFrame(at))
            {
                EmitFrom(at);
                at += _size;
            }
            else
            {
                _junkBytes++;
                at++;
            }
        }

        _length -= at;
        Array.Copy(_bytes, at, _bytes, 0, _length);
        Array.Copy(_readAtMs, at, _readAtMs, 0, _length);
        _carried = runHasEnded ? _length : 0;
        _late &= !runHasEnded;
        counters.Rejected += _junkBytes / _size;
        _junkBytes %= _size;
    }

    /// <summary>Fills <see cref="_bestFrom"/> with the best total score of the bytes from each position on.</summary>
    private void ScoreCuts(bool runHasEnded)
    {
        for (int at = 0; at < _length; at++)
        {
            _frames[at] = at + _size <= _length ? Decode(_bytes, at) : 0;
        }

        _bestFrom[_length] = 0;
        for (int at = _length - 1; at >= 0; at--)
        {
            int score = _frames[at] == 0 ? 0 : Score(at, runHasEnded);
            int taken = score == 0 ? 0 : score + _bestFrom[at + _size];
            _bestFrom[at] = taken > _bestFrom[at + 1] ? (short)taken : _bestFrom[at + 1];
        }
    }

    private int Score(int at, bool runHasEnded)
    {
        int frame = _frames[at];
        bool known = IsKnown(frame);
        if (at < _carried)
        {
            return known ? ScoreFrame - 1 : 0;
        }

        bool repeats = frame == _lastFrame;
        bool overlapsKnown = false;
        bool runIsClean = !runHasEnded || (_length - _carried) % _size == 0;
        for (int other = _carried; other + _size <= _length; other++)
        {
            bool overlaps = other > at - _size && other < at + _size;
            repeats |= !overlaps && _frames[other] == frame;
            overlapsKnown |= overlaps && IsKnown(_frames[other]);
            runIsClean &= _frames[other] != 0 || (other - _carried) % _size != 0;
        }

        // A stranger that shares bytes with a known sensor, or is heard once amid damage, is the halves of two other frames.
        if (!known && (overlapsKnown || IsKnownReadLate(at) || !(repeats || (runIsClean && (at - _carried) % _size == 0))))
        {
            return 0;
        }

        bool nextIsSame = at + _size < _length && _frames[at + _size] == frame && StartsFrame(at + _size);
        return ScoreFrame + (known ? ScoreKnown : 0) + (repeats ? ScoreRepeat : 0) + (nextIsSame ? ScoreNextIsSame : 0)
            + (at == _carried ? ScoreStartsRun : 0) + (runHasEnded && at + _size == _length ? ScoreEndsRun : 0);
    }

    /// <summary>Whether these bytes are a known sensor's frame with its halves swapped: the end of one copy and the start of the next.</summary>
    private bool IsKnownReadLate(int at)
    {
        Array.Copy(_bytes, at + 2, _swapped, 0, 2);
        Array.Copy(_bytes, at, _swapped, 2, 2);
        return !mr26a && IsKnown(FrameDecoder.W800(_swapped, 0));
    }

    private bool StartsFrame(int at) => _bestFrom[at] > _bestFrom[at + 1];

    /// <summary>Frames cannot reach a receiver together. Those that share a read waited, and are dated back a period each.</summary>
    private void EmitFrom(int at)
    {
        long readAtMs = _readAtMs[at];
        int followers = 0;
        for (int next = at + _size; next + _size <= _length && _readAtMs[next + _size - 1] == readAtMs; next++)
        {
            if (StartsFrame(next))
            {
                followers++;
                next += _size - 1;
            }
        }

        _late |= followers > 0;
        Emit(_frames[at], readAtMs - (followers * (BurstShapes.UsualPeriodUs / 1000)), _late);
    }

    private void Emit(int frame, long atMs, bool late)
    {
        if (_junkBytes > 0)
        {
            CountJunk();
        }

        counters.Frames++;
        if (atMs > counters.LastFrameMs)
        {
            counters.LastFrameMs = atMs;
        }

        _lastFrame = frame;
        sink.OnFrame(frame, counters.LastFrameMs, late);
    }

    private void CountJunk()
    {
        counters.Rejected += (_junkBytes + _size - 1) / _size;
        _junkBytes = 0;
    }

    private int Decode(byte[] bytes, int at) => mr26a ? FrameDecoder.Mr26a(bytes, at) : FrameDecoder.W800(bytes, at);

    private bool IsKnown(int frame) => Frame.IsFromSensor(frame) && addresses.SensorAt(Frame.AddressOf(frame)) >= 0;
}
