using System.Diagnostics;
using System.Globalization;
using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Testing;

namespace Gait.Benchmarks.Backend;

internal sealed class ImportBenchmark : IBenchmark
{
    // 52 weeks: the copies do not overlap, and keep their season and weekdays.
    private const int DaysApart = 364;

    public string Name => "import";

    public string Description => "gait import of casas-home2 once, N/3 and N times over (30), against sqlite3 loading the same log.";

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
        string log = folder.PathOf("log.txt");
        async Task<(double CpuS, double PeakMb)> ImportAsync(IEnumerable<string> lines, string db)
        {
            await File.WriteAllLinesAsync(log, lines);
            using var gait = new MeasuredGait("import", log, "--config", folder.PathOf("home.json"), "--db", folder.PathOf(db));
            await gait.FinishAsync();
            return (gait.Cpu.TotalSeconds, gait.PeakMb);
        }

        Console.WriteLine("| rows | CPU time | against sqlite3 loading the log | peak memory | CPU time for one more day |");
        Console.WriteLine("|--:|--:|--:|--:|--:|");
        foreach (int copies in new[] { 1, most / 3, most })
        {
            var whole = await ImportAsync(Enumerable.Range(0, copies).SelectMany(copy => Shifted(recording, copy)), $"{copies}.db");
            (int rows, double floorS) = (File.ReadLines(log).Count(), await LoadWithSqliteAsync(log, folder.PathOf($"{copies}.plain.db")));
            var day = await ImportAsync(Shifted(recording, copies).Take(3000), $"{copies}.db");
            Console.WriteLine(
                $"| {rows:N0} | {whole.CpuS:F1} s | {whole.CpuS / floorS:F1} times | {whole.PeakMb:F0} MB | {day.CpuS:F1} s |");
        }
    }

    /// <summary>The CPU seconds that the sqlite3 shell needs to put the log's words into a table.</summary>
    private static async Task<double> LoadWithSqliteAsync(string log, string db)
    {
        string[] args = ["-cmd", "CREATE TABLE log (a, b, c, d)", "-separator", " ", "-cmd", $".import '{log}' log", db];
        using Process sqlite = Process.Start(
            new ProcessStartInfo("sqlite3", args) { RedirectStandardInput = true, RedirectStandardOutput = true })!;

        // Its time can be read only while it runs, so it is left waiting for input.
        await sqlite.StandardInput.WriteLineAsync("SELECT 1;");
        await sqlite.StandardOutput.ReadLineAsync();
        double seconds = sqlite.TotalProcessorTime.TotalSeconds;
        sqlite.StandardInput.Close();
        await sqlite.WaitForExitAsync();
        return seconds;
    }

    private static IEnumerable<string> Shifted(string recording, int copy)
    {
        using TextReader input = TextFile.Open(recording);
        while (input.ReadLine() is { } line)
        {
            yield return $"{DateOnly.Parse(line.AsSpan(0, 10), CultureInfo.InvariantCulture).AddDays(copy * DaysApart):O}{line[10..]}";
        }
    }
}
