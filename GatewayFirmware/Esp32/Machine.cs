using System;
using GatewayFirmware.Ports;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;

namespace GatewayFirmware.Esp32;

internal sealed class Machine : IMachine
{
    /// <summary>The scheduler counts 10 ms ticks in 32 bits. They wrap after 497 days, and a sleep across that never ends.</summary>
    public const int MaxUptimeDays = 400;

    private readonly Random _random = new();

    public static bool HasPsram
    {
        get
        {
            NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.SpiRam, out uint totalBytes, out _, out _);
            return totalBytes > 0;
        }
    }

    /// <summary>No nanoFramework library exposes the chip's reset reason.</summary>
    public string ResetCause => "unknown";

    /// <summary>
    /// This compacts the heap too. The interpreter does so only after it has thrown for lack of one piece, however much is free.
    /// </summary>
    public int FreeBytes => (int)Signed.Of(nanoFramework.Runtime.Native.GC.Run(true));

    public int NativeFreeBytes
    {
        get
        {
            NativeMemory.GetMemoryInfo(NativeMemory.MemoryType.Internal, out _, out uint freeBytes, out _);
            return (int)Signed.Of(freeBytes);
        }
    }

    /// <summary>On an ESP32, Random reads the hardware generator. Next gives only 31 bits.</summary>
    public int NextRandom() => (_random.Next() << 16) ^ _random.Next();

    public void Reboot() => Power.RebootDevice();
}
