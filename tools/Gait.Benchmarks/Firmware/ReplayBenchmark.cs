using System.Diagnostics;
using Gait.Benchmarks.Firmware.Experiments;
using Gait.Cli;
using Gait.Model.Homes;
using Gait.Model.Recordings;

namespace Gait.Benchmarks.Firmware;

internal sealed class ReplayBenchmark : IBenchmark
{
    public string Name => "replay";

    public string Description => "What Core allocates, and the time and memory of `gait replay` on a month and a year.";

    public async Task RunAsync(string[] args)
    {
        (int reads, int allocating, int newFiles) = BusyHome.Allocation();
        Console.WriteLine($"Ten days, {reads} reads: {allocating} allocated anything, to name the {newFiles} flash files that were begun.");

        DirectoryInfo folder = Directory.CreateTempSubdirectory("gait-replay-");
        try
        {
            string home = Path.Combine(folder.FullName, "home.json");
            HomeFile.Save(BusyHome.Simulator.Home, home);
            foreach (int days in (int[])[30, 365])
            {
                await ReplayAsync(home, Path.Combine(folder.FullName, "capture.txt"), days);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task ReplayAsync(string home, string capture, int days)
    {
        using (var writer = new StreamWriter(capture))
        {
            CaptureFile.Write(writer, BusyHome.Reads(days));
        }

        long peakBytes = 0;
        using var sampler = new Timer(_ => peakBytes = Math.Max(peakBytes, GC.GetTotalMemory(forceFullCollection: true)), null, 0, 250);
        TimeSpan cpu = Environment.CpuUsage.TotalTime;
        long start = Stopwatch.GetTimestamp();
        var terminal = new Terminal(TextReader.Null, new StreamWriter(Stream.Null), Console.Error, _ => null);
        int exitCode = await GaitCommand.RunAsync(["replay", capture, "--config", home], terminal);
        Console.WriteLine($"{days} days: exit {exitCode} in {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s "
            + $"(CPU {(Environment.CpuUsage.TotalTime - cpu).TotalSeconds:F1} s), live heap at most {peakBytes / 1e6:F1} MB; "
            + $"{BusyHome.Simulator.Firings(BusyHome.Live(days)).Count() / days} firings a day, capture of {new FileInfo(capture).Length / 1e6:F0} MB");
    }
}
