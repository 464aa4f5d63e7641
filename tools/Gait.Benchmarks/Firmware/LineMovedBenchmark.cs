using Gait.Benchmarks.Firmware.Experiments;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Setup.Calibration;
using Gait.Simulation.Homes;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Firmware;

internal sealed class LineMovedBenchmark : IBenchmark
{
    private const int CalibrationWalks = 24;

    public string Name => "line-moved";

    public string Description => "How soon the gateway names a knocked sensor, and how seldom a sound one; takes homes a row and a first seed.";

    public Task RunAsync(string[] args)
    {
        MoveTrial[] sound = [.. Figures.Seeds(args, 200, 20_000).Select(seed => new MoveTrial(seed))];
        MoveTrial[] moved =
        [
            .. sound.Select((trial, i) => trial with
            {
                Place = i % 4,
                MoveCm = new SeededRandom(trial.Seed, "move").Between(15, 30) * (i / 4 % 2 == 0 ? 1 : -1),
            }),
        ];
        var rough = new SensorModel { PlacementSdCm = 8, PositionNoiseCm = 9 };

        Console.WriteLine($"Simulated: {sound.Length} homes a row from seed {sound[0].Seed}, {MoveTrial.WalksPerDay} walks a day, "
            + "by radio. Firing points vary by 6 cm, and are 4 cm off their marks. After three weeks one sensor moves. The level's error "
            + "is how much more the usable walks are off in the second week after the move than before it, in cm/s.");
        Figures.Head(
            "a move of 15 to 30 cm", "named in 7 days", "median days", "first name wrong", "level's error", "within 3 cm/s", "flagged",
            "`spacing-mismatch`");
        PrintMoves("uncalibrated", moved);
        PrintMoves("calibrated", moved.Select(trial => trial with { Calibration = Calibrate }));
        PrintMoves("with a slowing of 10 cm/s", moved.Select(trial => trial with { SlowingCmS = 10 }));
        PrintMoves("an end sensor by just 15 cm", moved.Select(trial => trial with { Place = trial.Place / 2 * 3, MoveCm = 15 * Math.Sign(trial.MoveCm) }));
        PrintMoves("9 cm of noise, aim 8 cm off", moved.Select(trial => trial with { Sensors = rough }));

        Figures.Head("no move", "home-years", "called moved", "homes with other alerts");
        MoveTrial[] years =
            [.. sound.Take(Math.Max(sound.Length / 8, 1)).Select(trial => trial with { DaysBefore = 182, DaysAfter = 183 })];
        PrintSound("uncalibrated", years);
        PrintSound("calibrated", years.Select(trial => trial with { Calibration = Calibrate }));
        PrintSound("9 cm of noise, aim 8 cm off", years.Select(trial => trial with { Sensors = rough }));
        PrintSound("a sudden slowing of 20 cm/s", sound.Select((trial, i) => trial with { SlowingCmS = 20, Calibration = i % 2 == 0 ? Calibrate : null }));
        return Task.CompletedTask;
    }

    private static Home Calibrate(Simulator simulator)
    {
        Pass[] walks = [.. Scripts.BackAndForth(Scripts.Speeds(CalibrationWalks, 90, 20, simulator.Seed), Scripts.StartUtcMs - TimeSpan.MillisecondsPerDay)];
        Accuracy measured = Accuracy.Of(walks, LineRun.ByCapture(simulator, walks).Walks);
        LineModel model = LineFit.Fit(
            [.. measured.Caught.Select(pair => new PairedWalk(pair.Found, new ReferenceWalk(pair.Truth.UtcMs, pair.Truth.SpeedCmS * 10, 0)))],
            HomeLimits.DefaultRho);
        return simulator.Home with { Line = simulator.Home.Line! with { Model = model } };
    }

    private static void PrintMoves(string name, IEnumerable<MoveTrial> trials)
    {
        MoveOutcome[] all = [.. trials.Select(trial => trial.Run())];
        string Share(Func<MoveOutcome, bool> test) => Figures.Percent((double)all.Count(test) / all.Length);
        Figures.Row(
            name, Share(home => home.DaysToName <= 7), $"{all.Select(home => home.DaysToName ?? 99).Median():F1}",
            Share(home => home is { Namings: > 0, DaysToName: null }),
            Figures.Spread(all.Select(home => home.LevelErrorCmS).Where(double.IsFinite)),
            Share(home => Math.Abs(home.LevelErrorCmS) <= 3), Figures.Percent(all.Average(home => home.FlaggedShare)),
            Share(home => home.OtherAlerts.Contains(AlertNames.SpacingMismatch)));
    }

    private static void PrintSound(string name, IEnumerable<MoveTrial> trials)
    {
        (MoveTrial Trial, MoveOutcome Outcome)[] all = [.. trials.Select(trial => (trial, trial.Run()))];

        // These homes have no room sensors and no nights, so a long wait between two walks silences the receiver.
        IEnumerable<string> others = all.SelectMany(home => home.Outcome.OtherAlerts).Where(alert => alert != AlertNames.ReceiverSilent)
            .CountBy(alert => alert).Select(count => $"{count.Key} {count.Value} of {all.Length}");
        Figures.Row(
            name, $"{all.Sum(home => home.Trial.DaysBefore + home.Trial.DaysAfter) / 365.0:F0}", $"{all.Sum(home => home.Outcome.Namings)}",
            string.Join(", ", others.DefaultIfEmpty("none")));
    }
}
