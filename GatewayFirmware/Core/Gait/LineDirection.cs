using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>All that is known of one direction of the line.</summary>
internal sealed class LineDirection(Spacing spacing)
{
    private const int MemoryWalks = 64;

    /// <summary>The means are kept in this fraction of 1 mm/s.</summary>
    private const int Fine = 16;

    public readonly Spacing Spacing = spacing;
    public readonly PaceJudge Pace = new();
    public readonly WideGapTest MiddleGap = new();
    public readonly GapScatter Scatter = new(spacing);

    /// <summary>The unflagged walks behind <see cref="MeanMmS"/>, up to the length of the memory.</summary>
    public int Walks;

    private int _mean;
    private int _deviation;

    public int MeanMmS => _mean / Fine;

    /// <summary>A normal distribution's standard deviation is 5/4 of its mean deviation.</summary>
    public int SdMmS => _deviation * 5 / (4 * Fine);

    public void NoteSpeed(int speedMmS)
    {
        int off = (speedMmS * Fine) - _mean;
        _deviation += Walks == 0 ? 0 : (Integers.Abs(off) - _deviation) / Walks;
        Walks = Integers.Min(Walks + 1, MemoryWalks);
        _mean += off / Walks;
    }

    public void Save(HalfWordCursor cursor)
    {
        Spacing.Save(cursor);
        Pace.Save(cursor);
        MiddleGap.Save(cursor);
        cursor.Write(Walks);
        cursor.Write(_mean);
        cursor.Write(_deviation);
    }

    public void Load(HalfWordCursor cursor)
    {
        Spacing.Load(cursor);
        Pace.Load(cursor);
        MiddleGap.Load(cursor);
        Walks = cursor.Read();
        _mean = cursor.Read();
        _deviation = cursor.Read();
    }
}
