using Gait.Benchmarks.Firmware.Experiments;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware;

internal sealed class LineFaultsBenchmark : IBenchmark
{
    private const int WalksEach = 600;

    private static readonly LineFault Stopping = new("", 70, 10) { StopAtCm = 30, StopMs = 1500 };

    private static readonly LineFault[] Faults =
    [
        new("no fault", 70, 10),
        new("no fault, aim 4 cm off", 70, 10) { Sensors = new SensorModel { PlacementSdCm = 4 } },
        new("no fault, aim 8 cm off", 70, 10) { Sensors = new SensorModel { PlacementSdCm = 8 } },
        Stopping with { Name = "3 in 10 stop 1.5 s, end gap", StopShare = 0.3 },
        Stopping with { Name = "6 in 10 stop 1.5 s, end gap", StopShare = 0.6 },
        Stopping with { Name = "9 in 10 stop 1.5 s, end gap", StopShare = 0.9 },
        Stopping with { Name = "all stop 1.5 s, end gap", StopShare = 1 },
        Stopping with { Name = "9 in 10 stop 1.5 s, middle gap", StopShare = 0.9, StopAtCm = 91 },
        Stopping with { Name = "the same from walk 200 on", StopShare = 0.9, StopAtCm = 91, StopsFromWalk = 200 },
        Stopping with { Name = "8 in 10 stop 3 s, end gap", StopShare = 0.8, StopMs = 3000 },
        Stopping with { Name = "5 in 10 stop 1 s, end gap", StopShare = 0.5, StopMs = 1000 },
        Stopping with { Name = "8 in 10 stop 1 s, middle gap", StopShare = 0.8, StopMs = 1000, StopAtCm = 91 },
        Stopping with { Name = "all stop 1 s, end gap", StopShare = 1, StopMs = 1000 },
        Stopping with { Name = "8 in 10 stop 0.7 s, end gap", StopShare = 0.8, StopMs = 700 },
        Stopping with { Name = "8 in 10 stop 0.5 s, end gap", StopShare = 0.8, StopMs = 500 },
        Stopping with { Name = "8 in 10 stop 0.5 s, middle gap", StopShare = 0.8, StopMs = 500, StopAtCm = 91 },
        Stopping with { Name = "6 in 10 stop 0.5 s, middle gap", StopShare = 0.6, StopMs = 500, StopAtCm = 91 },
        Stopping with { Name = "9 in 10 stop 0.6 s, middle gap", StopShare = 0.9, StopMs = 600, StopAtCm = 91 },
        Stopping with { Name = "6 in 10 stop 0.6 s, end gap", StopShare = 0.6, StopMs = 600 },
        Stopping with { Name = "8 in 10 stop 0.6 s from walk 200 on", StopShare = 0.8, StopMs = 600, StopsFromWalk = 200 },
        Stopping with { Name = "8 in 10 stop 0.6 s, at 45 cm/s", StopShare = 0.8, StopMs = 600, MeanCmS = 45, SdCmS = 7 },
        Stopping with
        {
            Name = "8 in 10 stop 0.6 s, 10 cm of noise", StopShare = 0.8, StopMs = 600, Sensors = new() { PositionNoiseCm = 10 },
        },
        Stopping with { Name = "all stop 0.6 s, end gap", StopShare = 1, StopMs = 600 },
        Stopping with { Name = "all stop 0.6 s, middle gap", StopShare = 1, StopMs = 600, StopAtCm = 91 },
        Stopping with { Name = "line of three, 8 in 10 stop 0.6 s", StopShare = 0.8, StopMs = 600, LineSensors = 3 },
        Stopping with { Name = "line of three, 6 in 10 stop 1.5 s", StopShare = 0.6, LineSensors = 3 },
        new("1 to 5 pulses a pass, 50 cm/s", 50, 10) { Sensors = LineFault.Pulsing, IsWired = true },
        new("1 to 5 pulses a pass, 110 cm/s", 110, 20) { Sensors = LineFault.Pulsing, IsWired = true },
        new("five copies, 120 ± 12 cm/s", 120, 12),
        new("five copies, 120 ± 20 cm/s", 120, 20),
        new("five copies, 120 ± 30 cm/s", 120, 30),
        new("five copies, seven for OFF", 120, 20) { Air = new RadioModel { OffCopies = 7 } },
        new("six copies, five for OFF", 110, 20) { Air = new RadioModel { Copies = 6, OffCopies = 5 } },
        new("five or six copies", 110, 20) { Air = new RadioModel { ExtraCopyChance = 0.5 } },
        new("nine copies", 120, 20) { Air = new RadioModel { Copies = 9 } },
        new("the receiver drops repeats", 120, 20) { Air = new RadioModel { DropsRepeats = true } },
    ];

    public string Name => "line-faults";

    public string Description => "The unflagged walks' mean under habitual stops, pulses and odd bursts; takes homes a row and a first seed.";

    public Task RunAsync(string[] args)
    {
        int[] seeds = Figures.Seeds(args, 20, 20_000);
        Console.WriteLine($"Simulated: {seeds.Length} uncalibrated lines a row from seed {seeds[0]}, {WalksEach} passes each. "
            + "Residents who stop walk at 70 ± 10 cm/s, and stop at the same spot both ways. The errors, in cm/s, are the usable walks' "
            + "mean less that of all passes, and less those same walks' true speeds.");
        Figures.Head("fault", "passes usable", "with flag 64", "against all", "against their own", "worst line", "lines with an alert");
        foreach (LineFault fault in Faults)
        {
            (LineRun Run, Pass[] Truth)[] runs = [.. seeds.Select(seed => fault.Try(seed, WalksEach))];
            Accuracy[] each = [.. runs.Select(home => Accuracy.Of(home.Truth, home.Run.Trusted))];
            Walk[] trusted = [.. runs.SelectMany(home => home.Run.Trusted)];
            double errorCmS = trusted.Average(walk => walk.SpeedMmS / 10.0) - runs.SelectMany(home => home.Truth).Average(pass => pass.SpeedCmS);
            Figures.Row(
                fault.Name, Figures.Percent((double)trusted.Length / (seeds.Length * WalksEach)),
                Figures.Percent(trusted.Average(walk => walk.Flags.HasFlag(WalkFlag.StopLeftOut) ? 1 : 0)),
                $"{errorCmS:F1}", $"{Accuracy.Pool(each).Bias:F1}",
                $"{each.Select(home => home.Bias).MaxBy(Math.Abs):F1}", Figures.Alerts(runs.Select(home => home.Run)));
        }

        return Task.CompletedTask;
    }
}
