using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using Gait.Testing;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Analysis;

internal sealed class MovedBenchmark : IBenchmark
{
    private const int KnockDay = 42;
    private const int WatchedDays = 28;
    private const int NamedWithinDays = 7;

    private int _homes;
    private int _seed;
    private KnockedLine _line = new();

    public string Name => "moved";

    public string Description => "A moved sensor in the analyses. Takes [HOMES [FIRST-SEED [another release's gait, to replay with]]].";

    public Task RunAsync(string[] args)
    {
        int Argument(int index, int usual) => args.Length > index ? int.Parse(args[index], CultureInfo.InvariantCulture) : usual;
        (_homes, _seed) = (Argument(0, 80), Argument(1, 100_000));
        _line = args.Length > 2 ? _line with { Gateway = (home, reads) => ReplayWith(args[2], home, reads) } : _line;
        Console.WriteLine($"{_homes} simulated homes a row, 18 walks a day, every other line calibrated. A knock is of 15 to 30 cm.");
        Knocked("a knock", _line, slowingCmS: 0);
        Knocked("a knock and a slowing of 10 cm/s", _line, slowingCmS: 10);
        if (args.Length <= 2)
        {
            KnockedLine fast = _line with { Series = new RealisticSeries { SpeedCmS = _ => 110 } };
            KnockedLine noisy = _line with { Sensors = _line.Sensors with { PositionNoiseCm = 10 }, StopShare = 0.2 };
            Knocked("a knock, at 110 cm/s", fast, slowingCmS: 0);
            Knocked("a knock, 10 cm of noise and 20% stops", noisy, slowingCmS: 0);
            Sound("a year with battery changes", _line with { Series = new() { DeadSensor = RealisticSeries.BatteryChanges } }, 365);
            Sound("a year, 10 cm of noise and 20% stops", noisy, 365);
            Sound("a slowing from 61 to 41 cm/s", Slowed(_line, 20), KnockDay + WatchedDays);
            Sound("a slowing from 110 to 80 cm/s", Slowed(fast, 30), KnockDay + WatchedDays);
        }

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
            ChangeAnalysis.Run(Through(history, day)).Changes.Any(change => WalkSeries.DayOf(change.Detected) >= KnockDay));

    private static double LevelChangeCmS(Observations observations)
    {
        double Mean(int fromDay) =>
            observations.Walks.Where(walk => WalkSeries.DayOf(walk.Date) - fromDay is >= 0 and < WatchedDays).Average(walk => walk.Speed);
        return 100 * (Mean(KnockDay + 1) - Mean(0));
    }

    private static List<Walk> ReplayWith(string gait, Home home, IEnumerable<SerialRead> reads)
    {
        using var folder = new TempFolder();
        using (StreamWriter capture = File.CreateText(folder.PathOf("capture.txt")))
        {
            CaptureFile.Write(capture, reads);
        }

        string[] words = ["replay", folder.PathOf("capture.txt"), "--config", folder.Write("home.json", HomeFile.ToJson(home))];
        using Process replay = Process.Start(new ProcessStartInfo(gait, words) { RedirectStandardOutput = true })!;
        return
        [
            .. replay.StandardOutput.ReadToEnd().Split('\n').Where(line => line.Contains("/walk\"", StringComparison.Ordinal))
                .Select(line => Payloads.Walk(Encoding.UTF8.GetBytes(JsonElement.Parse(line).GetProperty("payload").GetRawText()))),
        ];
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
            double overallCmS = 100 * (ChangeAnalysis.Run(new Observations(measured)).Overall?.Size ?? double.NaN);
            return (
                Days: Enumerable.Range(1, NamedWithinDays).FirstOrDefault(days => Names(KnockDay + days - 1), int.MaxValue),
                Named: Names(KnockDay + NamedWithinDays - 1) && Names(KnockDay + WatchedDays),
                Alarmed: Alarmed(measured),
                AlarmedAnyway: Alarmed(truth),
                CarryCmS: LevelChangeCmS(new Observations(measured)) - LevelChangeCmS(new Observations(truth)),
                OverallCmS: overallCmS,
                TrueOverallCmS: 100 * (ChangeAnalysis.Run(new Observations(truth)).Overall?.Size ?? double.NaN));
        }).ToArray();
        Console.WriteLine($"{name}: named within {NamedWithinDays} days in {Share(homes.Select(home => home.Named))} "
            + $"(median {homes.Select(home => (double)home.Days).Median()} days); a change was raised in "
            + $"{Share(homes.Select(home => home.Alarmed))}, and on the true speeds in {Share(homes.Select(home => home.AlarmedAnyway))}");
        Console.WriteLine($"    change in the four-week mean, less the true speeds': {Errors(homes.Select(home => home.CarryCmS))}");
        Console.WriteLine($"    overall, less that of the true speeds: {Errors(homes.Select(home => home.OverallCmS - home.TrueOverallCmS))}");
        Console.WriteLine($"    overall, less the lasting change: {Errors(homes.Select(home => home.OverallCmS + slowingCmS))}");

        static string Errors(IEnumerable<double> errorsCmS) =>
            $"mean {errorsCmS.Mean():F1}, SD {errorsCmS.StandardDeviation():F1}, within 3 cm/s in "
            + Share(errorsCmS.Select(error => Math.Abs(error) <= 3));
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

        Console.WriteLine($"no knock, {name}: called moved {called} times in {_homes * days / 365.0:F0} home-years, looking weekly; "
            + $"the search takes {costsMs.LowerQuartile():F1} ms a home-year (lower quartile)");
    }
}
