using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Testing;

namespace Gait.Benchmarks.Backend;

internal sealed class ImportBenchmark : IBenchmark
{
    // 52 weeks: the copies do not overlap, and keep their season and weekdays.
    private const int DaysApart = 364;

    public string Name => "import";

    public string Description => "gait import of casas-home2 once, N/3 and N times over (30), and of one more day: time and memory.";

    public async Task RunAsync(string[] args)
    {
        int most = args is [string size, ..] ? Math.Max(6, int.Parse(size, CultureInfo.InvariantCulture)) : 30;
        string recording = Repository.SharedData("casas-home2.txt.gz");
        using var folder = new TempFolder();

        // The plan has no scale. The spacing is a guess, which gives the estimator work and says nothing of true speeds.
        Home home = HomeFile.Load(Repository.PathOf("docs/examples/casas-home2.json")) with
        {
            Line = new SensorLine(["M003", "M007", "M008", "M004"], [0, 120, 240, 360]),
        };
        HomeFile.Save(home, folder.PathOf("home.json"));
        async Task<(double CpuS, double PeakMb)> ImportAsync(string what, IEnumerable<string> lines, string db)
        {
            string log = folder.PathOf("log.txt.gz");
            long rows = Write(lines, log);
            long start = Stopwatch.GetTimestamp();
            using var gait = new MeasuredGait("import", log, "--config", folder.PathOf("home.json"), "--db", folder.PathOf(db));
            await gait.FinishAsync();
            Console.WriteLine(
                $"{what,-14} {rows,9:N0} rows, {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s, "
                + $"CPU {gait.Cpu.TotalSeconds:F1} s, peak {gait.PeakMb:F0} MB");
            return (gait.Cpu.TotalSeconds, gait.PeakMb);
        }

        int[] sizes = [1, most / 3, most];
        List<(double CpuS, double PeakMb)> wholes = [];
        List<(double CpuS, double PeakMb)> days = [];
        foreach (int copies in sizes)
        {
            IEnumerable<string> lines = Enumerable.Range(0, copies).SelectMany(copy => Shifted(recording, copy));
            wholes.Add(await ImportAsync($"{copies} x:", lines, $"{copies}.db"));
            days.Add(await ImportAsync("  a day more:", Shifted(recording, copies).Take(3000), $"{copies}.db"));
        }

        double EachS(int step) => (wholes[step].CpuS - wholes[step - 1].CpuS) / (sizes[step] - sizes[step - 1]);
        Console.WriteLine($"CPU for each further copy: {EachS(1):F2} s up to {sizes[1]}, {EachS(2):F2} s up to {most}");
        Console.WriteLine(
            $"{most} x against {sizes[1]} x: memory {wholes[2].PeakMb / wholes[1].PeakMb:F2}, "
            + $"CPU for a day more {days[2].CpuS / days[1].CpuS:F2}");
    }

    private static IEnumerable<string> Shifted(string recording, int copy)
    {
        using TextReader input = TextFile.Open(recording);
        while (input.ReadLine() is { } line)
        {
            yield return $"{DateOnly.Parse(line.AsSpan(0, 10), CultureInfo.InvariantCulture).AddDays(copy * DaysApart):O}{line[10..]}";
        }
    }

    private static long Write(IEnumerable<string> lines, string path)
    {
        using var output = new StreamWriter(new GZipStream(File.Create(path), CompressionLevel.Fastest));
        long rows = 0;
        foreach (string line in lines)
        {
            output.WriteLine(line);
            rows++;
        }

        return rows;
    }
}
