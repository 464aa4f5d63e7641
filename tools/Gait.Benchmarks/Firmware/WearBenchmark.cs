using Gait.Benchmarks.Firmware.Experiments;
using GatewayFirmware.Emulation;
using GatewayFirmware.Time;

namespace Gait.Benchmarks.Firmware;

internal sealed class WearBenchmark : IBenchmark
{
    private const int Days = 60;

    /// <summary>A 256 KiB partition, less the blocks that settings and certificates hold for good.</summary>
    private const int LevelledBlocks = 56;

    private const int RatedCycles = 100_000;

    /// <summary>littlefs logs every write in a metadata block, and erases that when it is full. The driver makes a read commit too.</summary>
    private const int CommitsPerErase = 16;

    public string Name => "wear";

    public string Description => "Flash erases a day on a 4 MB board, and the years that they allow.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine("| activity | writes a day | reads a day | erases a day | life of a 4 MB board |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        EmulatedBoard home = BusyHome.Board();
        BusyHome.Feed(home, BusyHome.Reads(Days));
        Print("A simulated resident", home.Flash);

        // The worst case: each batch holds one firing, round the clock, and the walks come on top.
        EmulatedBoard worst = BusyHome.Board();
        for (int i = 0; worst.Clock.NowMs < Days * Millis.Day; i++)
        {
            long startMs = i * 50_001L;
            worst.Fire(startMs, 9);
            for (int sensor = 0; i % 17 == 0 && sensor < 4; sensor++)
            {
                worst.Fire(startMs + 1000 + (sensor * 610), sensor);
            }
        }

        Print("A firing every 50 s, day and night", worst.Flash);
        return Task.CompletedTask;
    }

    private static void Print(string name, EmulatedFlash flash)
    {
        double erasesPerDay = (flash.Erases + ((double)(flash.Writes + flash.Reads) / CommitsPerErase)) / Days;
        double years = (double)LevelledBlocks * RatedCycles / erasesPerDay / 365;
        Console.WriteLine($"| {name} | {flash.Writes / Days} | {flash.Reads / Days} | {erasesPerDay:F0} | {years:F1} years |");
    }
}
