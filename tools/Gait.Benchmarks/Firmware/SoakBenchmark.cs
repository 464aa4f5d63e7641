using Gait.Benchmarks.Firmware.Experiments;

namespace Gait.Benchmarks.Firmware;

internal sealed class SoakBenchmark : IBenchmark
{
    public string Name => "soak";

    public string Description => "Five simulated years of outages, power cuts and clock steps, at 100 walks and 3,000 firings a day.";

    public Task RunAsync(string[] args)
    {
        var soak = new Soak(seed: 1, walksPerDay: 100, motionsPerWalk: 26);
        for (int year = 1; year <= 5; year++)
        {
            soak.Run(365);
            Console.WriteLine($"year {year}: {soak.Received} walks received, heap {GC.GetTotalMemory(true) / 1024} KB, flash {soak.FlashBytes / 1024} KB");
        }

        soak.Finish();
        Console.WriteLine($"{soak.Made} walks made, {soak.Received} stored and all received ({soak.Undated} without a time, "
            + $"{soak.Repeats} repeats); {soak.Outages} outages, {soak.Boots} boots, {soak.ClockSteps} clock steps.");
        return Task.CompletedTask;
    }
}
