using System;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Emulation;

/// <summary>A chip and its LED. Its random numbers come from a seed, and are the same on every host.</summary>
internal sealed class EmulatedMachine(int seed) : IMachine, IStatusLed
{
    private long _random = seed & 0xFFFFFFFFL;

    public string ResetCause { get; set; } = "power";

    public int FreeBytes { get; set; } = -1;

    public int NativeFreeBytes { get; set; } = -1;

    /// <summary>A reboot has been asked for and has not happened yet.</summary>
    public bool IsRebooting { get; set; }

    public int LedPattern { get; private set; }

    /// <summary>Called whenever the pattern changes, so that a test can make an adapter throw.</summary>
    public Action? Showing { get; set; }

    public void Show(int pattern)
    {
        Showing?.Invoke();
        LedPattern = pattern;
    }

    /// <summary>A counter through a multiply-and-shift hash, so that neighbouring seeds give unrelated numbers.</summary>
    public int NextRandom()
    {
        _random = (_random + 0x9E3779B9L) & 0xFFFFFFFFL;
        long mixed = _random;
        for (int round = 0; round < 3; round++)
        {
            mixed = ((mixed ^ (mixed >> 16)) * 0x45D9F3BL) & 0xFFFFFFFFL;
        }

        return (int)(mixed ^ (mixed >> 16));
    }

    public void Reboot() => IsRebooting = true;
}
