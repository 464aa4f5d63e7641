using System;
using System.Reflection;

namespace GatewayFirmware.Benchmarks;

/// <summary>What Core holds is what the collector gains when Core is let go. That leaves out the emulated flash.</summary>
internal static class HeapBenchmark
{
    private const int MostBytes = 26 * 1024;
    private const int Esp32BlockBytes = 12;

    /// <summary>Enough for each stream of the journal to have begun a second file.</summary>
    private const int WarmUpFirings = 10_000;

    private const int Firings = 100_000;

    /// <summary>With a walk's four, this makes ten firings a cycle.</summary>
    private const int RoomFiringsPerWalk = 6;

    private const int ProgressEveryWalks = 1000;

    /// <summary>Returns the number of targets missed. Core cannot run afterwards, since its tables are gone.</summary>
    public static int Run()
    {
        int early = HeldAfter(WarmUpFirings);
        int late = HeldAfter(WarmUpFirings + Firings);
        int tables = ReleaseStaticTables();

        Console.WriteLine($"Core holds {early + tables} bytes, {tables} of them in static tables (target {MostBytes})");
        Console.WriteLine($"Growth over {Firings} firings: {late - early} bytes (target 0)");
        int blockBytes = BlockBytes();
        if (blockBytes != Esp32BlockBytes)
        {
            Console.WriteLine($"Size not judged: a field takes {blockBytes} bytes here, and {Esp32BlockBytes} on an ESP32.");
        }

        return (blockBytes == Esp32BlockBytes && early + tables > MostBytes ? 1 : 0) + (late > early ? 1 : 0);
    }

    private static int FreeBytes() => (int)(long)nanoFramework.Runtime.Native.GC.Run(false);

    private static int HeldAfter(int firings)
    {
        var home = new BenchHome();
        for (int made = 0; made < firings; made += BenchHome.FiringsPerWalk + RoomFiringsPerWalk)
        {
            home.Walk();
            for (int i = 0; i < RoomFiringsPerWalk; i++)
            {
                home.RoomFiring();
            }

            if (home.WalksMade % ProgressEveryWalks == 0)
            {
                Console.WriteLine($"  {home.WalksMade * (BenchHome.FiringsPerWalk + RoomFiringsPerWalk)} firings");
            }
        }

        home.Verify();
        int before = FreeBytes();
        home.DropGateway();
        int held = FreeBytes() - before;

        // The home is used once more, so that its flash is not collected with the gateway.
        return home.WalksMade > 0 ? held : 0;
    }

    private static int ReleaseStaticTables()
    {
        int before = FreeBytes();
        ClearStaticArrays();
        return FreeBytes() - before;
    }

    private static void ClearStaticArrays()
    {
        foreach (Type type in typeof(Gateway).Assembly.GetTypes())
        {
            foreach (FieldInfo field in type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            {
                if (field.FieldType.IsArray)
                {
                    field.SetValue(null, null);
                }
            }
        }
    }

    /// <summary>Every field, and every element of an array of objects, takes one block.</summary>
    private static int BlockBytes()
    {
        const int Elements = 1000;
        int before = FreeBytes();
        var blocks = new object[Elements];
        return (before - FreeBytes()) / blocks.Length;
    }
}
