using Gait.Benchmarks.Firmware.Experiments;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware;

/// <summary>Bias and Bland and Altman's 95% limits of agreement, for each kind of line, at two levels of noise.</summary>
internal sealed class AccuracyBenchmark : IBenchmark
{
    private static readonly (int FromCmS, int UntilCmS)[] Bands = [(20, 60), (60, 100), (100, 140), (140, 240)];

    public string Name => "accuracy";

    public string Description => "Bias and limits of agreement by speed, at 10 and 6 cm of noise; takes lines a row and a first seed.";

    public Task RunAsync(string[] args)
    {
        int[] seeds = Figures.Seeds(args, 10, 30_000);
        Console.WriteLine($"Simulated: {seeds.Length} uncalibrated lines a row from seed {seeds[0]}, each under "
            + $"{Accuracy.PapersWalks} steady passes at 102 ± 30 cm/s. Errors are those of the usable walks, in cm/s.");
        (string Name, int NoiseCm, Accuracy Usable)[] lines =
        [
            .. from noiseCm in (int[])[10, 6]
               from sensors in (int[])[4, 3]
               from isWired in (bool[])[true, false]
               let home = SampleHomes.Shortened(isWired ? SampleHomes.WiredLine() : SampleHomes.Line(), sensors)
               select ($"{(isWired ? "Wired" : "X10")}, {sensors} sensors", noiseCm, Accuracy.Usable(home, noiseCm, seeds)),
        ];
        Figures.Head("line", "noise", "passes usable", "bias ± SD", "limits of agreement");
        foreach ((string name, int noiseCm, Accuracy usable) in lines)
        {
            Figures.Row(name, $"{noiseCm} cm", Figures.Percent(usable.CaughtShare), $"{usable.Bias:F1} ± {usable.Sd:F1}", usable.Limits);
        }

        Console.WriteLine("\nThe bias and, in brackets, the limits of agreement, by true speed:");
        Figures.Head(["line", "noise", .. Bands.Select(band => $"{band.FromCmS} to {band.UntilCmS} cm/s")]);
        foreach ((string name, int noiseCm, Accuracy usable) in lines)
        {
            IEnumerable<Accuracy> bands = Bands.Select(band => usable with
            {
                Caught = [.. usable.Caught.Where(pair => pair.Truth.SpeedCmS >= band.FromCmS && pair.Truth.SpeedCmS < band.UntilCmS)],
            });
            Figures.Row([name, $"{noiseCm} cm", .. bands.Select(band => $"{band.Bias:F1} ({band.Limits})")]);
        }

        return Task.CompletedTask;
    }
}
