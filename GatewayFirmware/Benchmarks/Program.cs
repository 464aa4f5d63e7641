using System;
using nanoFramework.Runtime.Native;

namespace GatewayFirmware.Benchmarks;

/// <summary>Measures Core on the nanoFramework interpreter. `Gait.Device bench` runs it and reads the last line.</summary>
internal static class Program
{
    public static void Main()
    {
        try
        {
            int missed = EstimatorBenchmark.Run();
            CostBenchmark.Run();

            // A board would take hours over the heap, whose layout is the same on a 32-bit desktop interpreter.
            missed += SystemInfo.Platform == "ESP32" ? 0 : HeapBenchmark.Run();
            Console.WriteLine("Targets missed: " + missed);
        }
        catch (Exception e)
        {
            // The interpreter would end without a word.
            Console.WriteLine(e.ToString());
        }
    }
}
