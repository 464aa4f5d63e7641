using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Simulation.Series;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Analysis;

internal sealed class ChangesBenchmark : IBenchmark
{
    private const int Homes = 300;
    private const int WatchedDays = 120;

    public string Name => "changes";

    public string Description => "The change detector's false alarms, delays and estimates, in simulated homes.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"{Homes} homes a row; 6 walks a day (Poisson), SD 15 cm/s between walks and 3 between days.");
        FalseAlarms("first year", new WalkSeries(), years: 1);
        FalseAlarms("three years", new WalkSeries(), years: 3);
        FalseAlarms("1 walk a day", new WalkSeries { WalksPerDay = 1 }, years: 1);
        FalseAlarms("40 walks a day", new WalkSeries { WalksPerDay = 40 }, years: 1);
        FalseAlarms("SD 8 between days", new WalkSeries { BetweenDaysSdCmS = 8 }, years: 1);
        FalseAlarms("weekends 8 cm/s slower", new WalkSeries { SpeedCmS = day => day % 7 >= 5 ? 82 : 90 }, years: 1);
        FalseAlarms("days correlated at 0.5", new WalkSeries { Persistence = 0.5 }, years: 1);
        FalseAlarms("days correlated at 0.9", new WalkSeries { Persistence = 0.9 }, years: 1);
        foreach (int sizeCmS in (int[])[-10, -5])
        {
            foreach (int steadyDays in (int[])[30, 60, 90, 180])
            {
                Detect(sizeCmS, steadyDays, rampDays: 1);
            }
        }

        Detect(-20, steadyDays: 90, rampDays: 1);
        Detect(10, steadyDays: 90, rampDays: 1);
        Detect(5, steadyDays: 90, rampDays: 1);
        Detect(-10, steadyDays: 90, rampDays: 90);
        Detect(-10, steadyDays: 90, rampDays: 365);
        return Task.CompletedTask;
    }

    // The seeds differ from row to row and from the tests'.
    private static IReadOnlyList<Change>[] Run(WalkSeries series, int days) =>
    [
        .. Enumerable.Range(days * Homes, Homes).AsParallel()
            .Select(seed => ChangeAnalysis.Run(new Observations(series.Draw(days, seed))).Changes),
    ];

    private static void FalseAlarms(string name, WalkSeries series, int years)
    {
        Change[] alarms = [.. Run(series, years * 365).SelectMany(home => home)];
        double homeYears = Homes * years;
        Console.WriteLine($"no change, {name,-24} {alarms.Length / homeYears:F2} alarms a home-year, "
            + $"{alarms.Count(alarm => alarm.Holds) / homeYears:F2} that hold with hindsight");
    }

    /// <summary>A delay counts the first changed day as 1. A home with no alarm counts as an endless delay.</summary>
    private static void Detect(int sizeCmS, int steadyDays, int rampDays)
    {
        var series = new WalkSeries { SpeedCmS = day => 90 + (sizeCmS * Math.Clamp((day - steadyDays + 1.0) / rampDays, 0, 1)) };
        Change?[] firsts =
        [
            .. Run(series, steadyDays + rampDays + WatchedDays).Select(home =>
                home.FirstOrDefault(change => WalkSeries.DayOf(change.Detected) >= steadyDays && change.Size * sizeCmS > 0)),
        ];
        Change[] found = [.. firsts.OfType<Change>()];
        int[] delays =
            [.. firsts.Select(first => first is null ? int.MaxValue : WalkSeries.DayOf(first.Detected) - steadyDays + 1).Order()];
        string slowest = delays[Homes * 9 / 10] == int.MaxValue ? "never" : $"{delays[Homes * 9 / 10]}";
        Console.WriteLine($"{sizeCmS,3} cm/s over {rampDays,3} days after {steadyDays,3}: "
            + $"found {Share(firsts, first => first is not null)}, "
            + $"median delay {delays[Homes / 2]}, 90th percentile {slowest}; "
            + $"called sudden {Share(found, change => change.Review.Shape == ChangeShape.Sudden)}, "
            + $"gradual {Share(found, change => change.Review.Shape == ChangeShape.Gradual)}");
        if (rampDays == 1)
        {
            var onsetErrors = found.Select(change => Math.Abs(WalkSeries.DayOf(change.Onset) - (double)steadyDays));
            Console.WriteLine($"      at the alarm {Score(found.Select(change => (change.Size, change.Interval)), sizeCmS)}; "
                + $"with hindsight {Score(found.Select(change => (change.Review.Size, change.Review.Interval)), sizeCmS)}; "
                + $"median onset error {onsetErrors.Median()} days");
        }
    }

    private static string Score(IEnumerable<(double Size, SpeedInterval Interval)> estimates, int trueCmS)
    {
        (double Size, SpeedInterval Interval)[] all = [.. estimates];
        string covered = Share(all, one => one.Interval.Low * 100 <= trueCmS && trueCmS <= one.Interval.High * 100);
        return $"median size {all.Select(one => one.Size * 100).Median():F1}, interval right {covered}";
    }

    private static string Share<T>(T[] items, Func<T, bool> test) => $"{100.0 * items.Count(test) / items.Length:F0}%";
}
