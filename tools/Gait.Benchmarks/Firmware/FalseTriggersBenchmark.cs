using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware;

internal sealed class FalseTriggersBenchmark : IBenchmark
{
    private const int Days = 10;

    private static readonly TriggerTrial[] Usual =
    [
        new("None, at 80 cm/s") { MeanCmS = 80 },
        new("None, at 25 cm/s") { MeanCmS = 25 },
        new("Warm air: each sensor every 2 minutes", (triggers, _) => triggers.WarmAir(120)),
        new("The same every 10 minutes", (triggers, _) => triggers.WarmAir(600)),
        new("Repeats after 3 to 10 s") { Sensors = Echoing(3000, 10_000) },
        new("12 supply dips a day, 30 s of warming up", (triggers, _) => triggers.SupplyDips(12, 30, 3)),
        new("One sensor ticks every minute", (triggers, seed) => triggers.Ticking(seed / 2 % 4, 60)),
    ];

    private static readonly TriggerTrial[] Further =
    [
        new("Warm air every minute", (triggers, _) => triggers.WarmAir(60)),
        new("Warm air every 5 minutes", (triggers, _) => triggers.WarmAir(300)),
        new("Warm air every 30 s, one hour in four", (triggers, _) => triggers.WarmAir(30, 0.25)),
        new("Warm air every 3 minutes, at 30 cm/s", (triggers, _) => triggers.WarmAir(180)) { MeanCmS = 30 },
        new("Warm air every 3 minutes, 6 walks a day", (triggers, _) => triggers.WarmAir(180)) { WalksADay = 6 },
        new("Repeats after 7 s") { Sensors = Echoing(6900, 7100) },
        new("Repeats after 8 s, at 35 cm/s") { Sensors = Echoing(7900, 8100), MeanCmS = 35 },
        new("3 dips a day, 60 s", (triggers, _) => triggers.SupplyDips(3, 60, 4)),
        new("24 dips a day, 5 s", (triggers, _) => triggers.SupplyDips(24, 5, 2)),
        new("One ticks every 10 s", (triggers, seed) => triggers.Ticking(seed / 2 % 4, 10)),
        new("One ticks every 30 s", (triggers, seed) => triggers.Ticking(seed / 2 % 4, 30)),
        new("Line of three, none") { LineSensors = 3 },
        new("Line of three, warm air every 5 minutes", (triggers, _) => triggers.WarmAir(300)) { LineSensors = 3 },
        new("Line of three, warm air every 2 minutes", (triggers, _) => triggers.WarmAir(120)) { LineSensors = 3 },
    ];

    public string Name => "false-triggers";

    public string Description => "Walks invented and walks kept when sensors fire by themselves; takes lines a row and a first seed.";

    public Task RunAsync(string[] args)
    {
        int[] seeds = Figures.Seeds(args, 16, 30_000);
        Console.WriteLine($"Simulated: {seeds.Length} wired, uncalibrated lines a row from seed {seeds[0]}, for {Days} days each. "
            + "Unless a row says otherwise, a steady resident passes 18 times a day at 70 cm/s. "
            + "The mean's error, in cm/s, is that of all usable walks against all real passes.");
        Print(Usual, seeds);
        Print(Further, seeds);
        return Task.CompletedTask;
    }

    private static SensorModel Echoing(int leastMs, int mostMs) => new() { EchoChance = 0.9, EchoMs = (leastMs, mostMs) };

    private static void Print(TriggerTrial[] trials, int[] seeds)
    {
        Figures.Head("false triggers", "real passes usable", "invented to 100 real", "mean's error", "lines with an alert");
        foreach (TriggerTrial trial in trials)
        {
            TriggerOutcome outcome = trial.Run(seeds, Days);
            Figures.Row(
                trial.Name, Figures.Percent(outcome.UsableShare), $"{outcome.InventedPer100:F1}", Figures.Spread(outcome.MeanErrorsCmS),
                Figures.Alerts(outcome.Runs));
        }
    }
}
