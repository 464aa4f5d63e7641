using System.Diagnostics;
using System.Globalization;
using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Analysis;

internal sealed class MovedBenchmark : IBenchmark
{
    private const int KnockDay = 42;
    private const int WatchedDays = 28;
    private const int NamedWithinDays = 7;

    private int _homes;
    private int _seed;

    public string Name => "moved";

    public string Description => "A moved sensor in the analyses. Takes [HOMES [FIRST-SEED]].";

    public Task RunAsync(string[] args)
    {
        int Argument(int index, int usual) => args.Length > index ? int.Parse(args[index], CultureInfo.InvariantCulture) : usual;
        (_homes, _seed) = (Argument(0, 80), Argument(1, 100_000));
        var line = new KnockedLine();
        KnockedLine fast = line with { Series = new RealisticSeries { SpeedCmS = _ => 110 } };
        KnockedLine noisy = line with { Sensors = line.Sensors with { PositionNoiseCm = 10 }, StopShare = 0.2 };
        Console.WriteLine($"""
            {_homes} simulated homes a row, 18 walks a day, every other line calibrated. A knock is of 15 to 30 cm. Errors are in cm/s,
            against the same walks measured without error, as a mean and an SD.

            | home | named within {NamedWithinDays} days | median days | a change raised | the same on true speeds | error of the step in the four-week mean | error of the net change |
            |---|---|---|---|---|---|---|
            """);
        Knocked("A knock", line, slowingCmS: 0);
        Knocked("A knock and a slowing of 10 cm/s", line, slowingCmS: 10);
        Knocked("A knock, at 110 cm/s", fast, slowingCmS: 0);
        Knocked("A knock, 10 cm of noise and a stop in one walk of five", noisy, slowingCmS: 0);
        Console.WriteLine("\n| home without a knock, looked at weekly | called moved | home-years | ms a home-year |\n|---|---|---|---|");
        Sound("A year with battery changes", line with { Series = new() { DeadSensor = RealisticSeries.BatteryChanges } }, 365);
        Sound("A year, 10 cm of noise and a stop in one walk of five", noisy, 365);
        Sound("A slowing from 61 to 41 cm/s", Slowed(line, 20), KnockDay + WatchedDays);
        Sound("A slowing from 110 to 80 cm/s", Slowed(fast, 30), KnockDay + WatchedDays);
        return Task.CompletedTask;
    }

    private static KnockedLine Slowed(KnockedLine line, double byCmS) =>
        line with { Series = line.Series with { SpeedCmS = day => line.Series.SpeedCmS(day) - (day >= KnockDay ? byCmS : 0) } };

    private static Observations Through(HomeHistory history, int day) =>
        new(history with { Walks = [.. history.Walks.TakeWhile(walk => WalkSeries.DayOf(walk) <= day)] });

    private static EquipmentEvent[] Moves(Observations observations) =>
        [.. observations.Line.Events.Where(happening => happening.Kind == EquipmentEventKind.SensorMoved)];

    // An alarm that a later day takes back has been sent all the same, so the analysis is run as each day ends.
    private static bool Alarmed(HomeHistory history) =>
        Enumerable.Range(KnockDay, NamedWithinDays).Append(KnockDay + WatchedDays).Any(day =>
            new HomeAnalyses(Through(history, day).History).Changes.Changes.Any(change => WalkSeries.DayOf(change.Detected) >= KnockDay));

    private static double LevelChangeCmS(Observations observations)
    {
        double Mean(int fromDay) =>
            observations.Walks.Where(walk => WalkSeries.DayOf(walk.Date) - fromDay is >= 0 and < WatchedDays).Average(walk => walk.Speed);
        return 100 * (Mean(KnockDay + 1) - Mean(0));
    }

    private static string Share(IEnumerable<bool> outcomes) => $"{100 * outcomes.Average(outcome => outcome ? 1.0 : 0):F0}%";

    private IEnumerable<int> Seeds() => Enumerable.Range((_seed += _homes) - _homes, _homes);

    private void Knocked(string name, KnockedLine line, double slowingCmS)
    {
        var homes = Seeds().Select(seed =>
        {
            var random = new SeededRandom(seed, "knock");
            (int place, double cm) = (seed / 2 % 4, random.Between(15, 30) * (random.Chance(0.5) ? 1 : -1));
            KnockedLine knocked = Slowed(line, slowingCmS) with { Knocks = [(KnockDay, place, cm)], Calibrated = seed % 2 == 0 };
            (HomeHistory measured, HomeHistory truth) = knocked.Draw(KnockDay + 1 + WatchedDays, seed);
            bool Names(int day) => Moves(Through(measured, day)) is [var move] && move.Sensor == measured.Home.Line!.Sensors[place];
            double overallCmS = 100 * (new HomeAnalyses(measured).Changes.Overall?.Size ?? double.NaN);
            return (
                Days: Enumerable.Range(1, NamedWithinDays).FirstOrDefault(days => Names(KnockDay + days - 1), int.MaxValue),
                Named: Names(KnockDay + NamedWithinDays - 1) && Names(KnockDay + WatchedDays),
                Alarmed: Alarmed(measured),
                AlarmedAnyway: Alarmed(truth),
                CarryCmS: LevelChangeCmS(new Observations(measured)) - LevelChangeCmS(new Observations(truth)),
                OverallCmS: overallCmS,
                TrueOverallCmS: 100 * (new HomeAnalyses(truth).Changes.Overall?.Size ?? double.NaN));
        }).ToArray();
        Console.WriteLine($"| {name} | {Share(homes.Select(home => home.Named))} | {homes.Select(home => (double)home.Days).Median()} "
            + $"| {Share(homes.Select(home => home.Alarmed))} | {Share(homes.Select(home => home.AlarmedAnyway))} "
            + $"| {Errors(homes.Select(home => home.CarryCmS))} | {Errors(homes.Select(home => home.OverallCmS - home.TrueOverallCmS))} |");

        static string Errors(IEnumerable<double> errorsCmS) => $"{errorsCmS.Mean():F1} ± {errorsCmS.StandardDeviation():F1}";
    }

    private void Sound(string name, KnockedLine line, int days)
    {
        const int EveryDays = 7;
        (int called, List<double> costsMs) = (0, []);
        foreach (int seed in Seeds())
        {
            HomeHistory history = (line with { Calibrated = seed % 2 == 0 }).Draw(days, seed).Measured;
            called += Enumerable.Range(1, days / EveryDays).Max(week => Moves(Through(history, week * EveryDays)).Length);
            var observations = new Observations(history);
            long started = Stopwatch.GetTimestamp();
            _ = observations.Line;
            costsMs.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds * 365 / days);
        }

        Console.WriteLine($"| {name} | {called} | {_homes * days / 365.0:F0} | {costsMs.LowerQuartile():F0} |");
    }
}
