using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>All that is known of one direction of the line.</summary>
internal sealed class Way(Spacing spacing)
{
    private const int MemoryWalks = 64;

    /// <summary>The means are kept in this fraction of 1 mm/s.</summary>
    private const int Fine = 16;

    public readonly Spacing Spacing = spacing;
    public readonly PaceJudge Pace = new();
    public readonly StopTest MiddleGap = new();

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

    public void Keep(ExtraCursor cursor)
    {
        Spacing.Usual.Keep(cursor);
        Spacing.Recent.Keep(cursor);
        Spacing.Former.Keep(cursor);
        int standing = cursor.Keep((Spacing.IsProven ? 1 : 0) | (Spacing.LeansToTape ? 2 : 0));
        Spacing.IsProven = (standing & 1) != 0;
        Spacing.LeansToTape = (standing & 2) != 0;
        Pace.Keep(cursor);
        MiddleGap.Keep(cursor);
        Walks = cursor.Keep(Walks);
        _mean = cursor.Keep(_mean);
        _deviation = cursor.Keep(_deviation);
    }
}
