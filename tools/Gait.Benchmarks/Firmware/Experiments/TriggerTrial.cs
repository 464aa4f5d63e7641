using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>A steady resident, who passes at random times of the waking day, under a wired line that also fires by itself.</summary>
internal sealed record TriggerTrial(string Name, Func<FalseTriggers, int, IEnumerable<Movement>>? Triggers = null)
{
    public double MeanCmS { get; init; } = 70;

    public int WalksADay { get; init; } = 18;

    public int LineSensors { get; init; } = HomeLimits.MostLineSensors;

    public SensorModel Sensors { get; init; } = new();

    /// <summary>The lines take the two wired parts by turns.</summary>
    public TriggerOutcome Run(IEnumerable<int> seeds, int days)
    {
        (Pass[] Truth, LineRun Run)[] lines = [.. seeds.Select(seed => RunLine(seed, days))];
        Accuracy usable = Accuracy.Pool([.. lines.Select(line => Accuracy.Of(line.Truth, line.Run.Trusted))]);
        double[] errorsCmS =
        [
            .. lines.Where(line => line.Run.Trusted.Count > 0)
                .Select(line => line.Run.Trusted.Average(CmS) - line.Truth.Average(pass => pass.SpeedCmS)),
        ];
        return new TriggerOutcome(
            usable.CaughtShare, 100.0 * usable.Invented / usable.Walks, [.. errorsCmS.DefaultIfEmpty(double.NaN)],
            [.. lines.Select(line => line.Run)]);
    }

    private static double CmS(Walk walk) => walk.SpeedMmS / 10.0;

    private (Pass[] Truth, LineRun Run) RunLine(int seed, int days)
    {
        const long WakingMs = 15 * TimeSpan.MillisecondsPerHour;
        Home home = SampleHomes.Shortened(SampleHomes.WiredLine(), LineSensors);
        var simulator = new Simulator(home, seed) { Sensors = Sensors, Part = WiredPart.All[seed % WiredPart.All.Count] };
        var random = new SeededRandom(seed, "passes");
        long slotMs = WakingMs / WalksADay;
        Pass[] truth =
        [
            .. Enumerable.Range(0, days * WalksADay).Select(i => new Pass(
                Scripts.StartUtcMs + (i / WalksADay * TimeSpan.MillisecondsPerDay) + (i % WalksADay * slotMs)
                    + (long)random.Between(TimeSpan.MillisecondsPerMinute, slotMs),
                random.Gaussian(MeanCmS, 0.15 * MeanCmS, 12, 240),
                i % 2 == 0 ? 1 : -1)),
        ];
        IEnumerable<Movement> triggers = Triggers?.Invoke(new FalseTriggers(home.Line!, Scripts.StartUtcMs, days, seed), seed) ?? [];
        return (truth, LineRun.ByCapture(simulator, Scripts.Together(truth, triggers)));
    }
}

/// <param name="UsableShare">Of the real passes.</param>
/// <param name="InventedPer100">Usable walks that nobody walked, to 100 real passes.</param>
/// <param name="MeanErrorsCmS">For each line, the mean of its usable walks, invented ones included, less that of its real passes.</param>
/// <param name="Runs">What each line published.</param>
internal sealed record TriggerOutcome(double UsableShare, double InventedPer100, double[] MeanErrorsCmS, LineRun[] Runs);
