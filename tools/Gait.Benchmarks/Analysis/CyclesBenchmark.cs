using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Analysis;

internal sealed class CyclesBenchmark : IBenchmark
{
    private const int Homes = 100;
    private const int FirstSeed = 20_000;

    public string Name => "cycles";

    public string Description => "How often cycles of a month or more are found, rightly and wrongly, and how persistence is named.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"{Homes} homes a row. The realistic series, 18 walks a day, without its yearly rhythm");
        var wandering = new RealisticSeries { YearlyCmS = 0 };
        Func<int, double> Sine(double amplitudeCmS, int days) => day => 61 + (amplitudeCmS * Math.Sin(Math.Tau * day / days));
        Row("no cycle, independent days", wandering with { WanderSdCmS = 0 }, days: 365);
        Row("no cycle", wandering, days: 140);
        Row("no cycle", wandering, days: 730);
        Row("no cycle, the persistent home", RealisticSeries.Persistent with { YearlyCmS = 0 }, days: 730);
        Row("no cycle, a drop of 10 cm/s", wandering with { SpeedCmS = day => day < 200 ? 61 : 51 }, days: 365);
        Row("91 days, 3 cm/s", wandering with { SpeedCmS = Sine(3, 91) }, days: 730, cycleDays: 91);
        Row("91 days, 5 cm/s", wandering with { SpeedCmS = Sine(5, 91) }, days: 365, cycleDays: 91);
        Row("365 days, 5 cm/s", wandering with { SpeedCmS = Sine(5, 365) }, days: 1095, cycleDays: 365);
        return Task.CompletedTask;
    }

    private static void Row(string name, RealisticSeries series, int days, int? cycleDays = null)
    {
        (IReadOnlyList<SpectrumPeak> Peaks, PersistenceKind Kind)[] homes =
        [
            .. Enumerable.Range(FirstSeed, Homes).Select(seed =>
            {
                var observations = new Observations(series.Draw(days, seed));
                DailyMean[] means = DailyMeans.Of(observations.Walks);
                return (new LongCycles(observations.Line.Walks).Peaks, Persistence.Of(Autocorrelation.Of(means), means).Kind);
            }),
        ];
        int found = homes.Count(home => home.Peaks.Any(peak => cycleDays is null || Math.Abs((peak.PeriodDays / cycleDays.Value) - 1) < 0.15));
        string kinds = string.Join(", ", homes.CountBy(home => home.Kind).OrderBy(kind => kind.Key).Select(kind => $"{kind.Key} {kind.Value}"));
        Console.WriteLine($"  {name}, in {days} days: {(cycleDays is null ? "a" : "that")} long cycle in {found}; persistence {kinds}");
    }
}
