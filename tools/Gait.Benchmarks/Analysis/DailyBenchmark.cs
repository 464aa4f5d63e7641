using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Analysis.Series;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Analysis;

internal sealed class DailyBenchmark : IBenchmark
{
    private const int Homes = 100;

    public string Name => "daily";

    public string Description => "How well the daily series recovers a simulated mean, persistence and weekly rhythm.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine(
            $"{Homes} homes a row, a year each with every tenth day missing; SD 15 cm/s between walks and 3 between days.");
        foreach (int walks in args.Contains("means") ? [] : (int[])[6, 40])
        {
            var series = new WalkSeries { WalksPerDay = walks, Away = day => day % 10 == 9 };
            DailyResult[] steady = Run(series);
            double covered =
                steady.Average(home => Math.Abs(home.ProcessMean!.Value - 0.9) <= 1.96 * home.ProcessMeanError ? 100 : 0);
            Console.WriteLine($"{walks} walks a day");
            Console.WriteLine($"  RMS error of the mean: weighted {Error(steady, home => home.ProcessMean):F2} cm/s, "
                + $"unweighted {Error(steady, home => home.UnweightedMean):F2}; 95% interval right in {covered:F0}%");
            Console.WriteLine($"  no rhythm: a peak in {steady.Average(home => home.Peaks.Count > 0 ? 100 : 0):F1}%");
            foreach (int amplitudeCmS in (int[])[3, 5])
            {
                DailyResult[] weekly =
                    Run(series with { SpeedCmS = day => 90 + (amplitudeCmS * Math.Sin(2 * Math.PI * day / 7)) });
                double found = weekly.Average(home => home.Peaks is [{ PeriodDays: > 6.5 and < 7.5 }, ..] ? 100 : 0);
                Console.WriteLine($"  weekly sine of {amplitudeCmS} cm/s: the top peak is at 7 days in {found:F0}%");
            }

            DailyResult[] slow = Run(series with { Persistence = 0.8 });
            Console.WriteLine($"  days correlated at 0.8: "
                + $"lag 1 weighted {slow.Average(home => home.Autocorrelation[1].Weighted):F2}, "
                + $"unweighted {slow.Average(home => home.Autocorrelation[1].Unweighted):F2}, "
                + $"expected of means of {walks} walks {0.8 * 9 / (9 + (225.0 / walks)):F2}");
        }

        Console.WriteLine($"The realistic series, whose speeds are skewed; {2 * Homes} homes a row.");
        foreach (int walks in (int[])[6, 18, 40])
        {
            PrintMeans(new RealisticSeries { WalksPerDay = _ => walks }, $"{walks} walks a day");
        }

        PrintMeans(RealisticSeries.Persistent, "persistent");
        return Task.CompletedTask;
    }

    private static void PrintMeans(RealisticSeries series, string name)
    {
        const double Truth = RealisticSeries.UsualCmS / 100;
        (Fitted Mean, double Process)[] homes =
        [
            .. Enumerable.Range(1000, 2 * Homes).Select(seed => new Observations(series.Draw(365, seed)))
                .Select(home => (RecordMean.Of(home.Line.Walks), DailyMeans.Of(home.Walks).Sum(day => day.Weight * day.Mean))),
        ];
        double covered = homes.Average(home => home.Mean.Interval is { Low: <= Truth, High: >= Truth } ? 100 : 0);
        Console.WriteLine($"  {name}: bias of the mean {100 * (homes.Average(home => home.Mean.Value) - Truth):F2} cm/s, 95% interval "
            + $"right in {covered:F0}%; bias of the process mean {100 * (homes.Average(home => home.Process) - Truth):F2}");
    }

    private static DailyResult[] Run(WalkSeries series) =>
        [.. Enumerable.Range(1000, Homes).AsParallel().Select(seed => DailyAnalysis.Run(new Observations(series.Draw(365, seed))))];

    private static double Error(DailyResult[] homes, Func<DailyResult, double?> mean) =>
        100 * Math.Sqrt(homes.Average(home => Math.Pow(mean(home)!.Value - 0.9, 2)));
}
