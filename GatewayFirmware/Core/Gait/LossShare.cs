namespace GatewayFirmware.Gait;

/// <summary>The share of the recent passes that were lost in some way, and whether it is high.</summary>
/// <param name="highPercent">Above this it is high, until it has fallen to two thirds of it.</param>
internal sealed class LossShare(int highPercent)
{
    private const int Percent = 1000;
    private const int MemoryPasses = 64;

    public bool IsHigh;

    /// <summary>It starts as if a few passes had gone well, so that the first bad one does not decide.</summary>
    private int _passes = 8;

    private int _share;

    public void Count(bool lost)
    {
        _passes = Integers.Min(_passes + 1, MemoryPasses);
        _share += ((lost ? 100 * Percent : 0) - _share) / _passes;
        IsHigh = _share > highPercent * (IsHigh ? Percent * 2 / 3 : Percent);
    }
}
