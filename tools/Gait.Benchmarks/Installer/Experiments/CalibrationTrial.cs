using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Setup.Calibration;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Installer.Experiments;

/// <summary>
/// A simulated line whose true spacing is 7% off the tape measure: calibrated on 15 walks each way, judged on fresh ones.
/// </summary>
internal sealed record CalibrationTrial(double BiasBeforeCmS, double BiasAfterCmS)
{
    private const int WalksEachWay = 15;
    private const int FreshWalks = 400;
    private const int EveryMs = 40_000;

    /// <summary>Null when the calibration was refused.</summary>
    public static CalibrationTrial? Run(int seed)
    {
        Home home = SampleHomes.Line();
        double scale = seed % 2 == 0 ? 1.07 : 0.93;
        var simulator = new Simulator(home, seed)
        {
            Sensors = new SensorModel { TruePositionsCm = [.. home.Line!.PositionsCm.Select(cm => cm * scale)] },
        };

        // The reference's clock is up to 20 s off, and each of its times is noted a second or so early or late.
        var random = new SeededRandom(seed, "reference");
        double offsetMs = random.Between(-20_000, 20_000);
        Pass[] passes = Passes(2 * WalksEachWay, seed);
        ReferenceWalk[] references =
        [
            .. passes.Select(
                (pass, row) => new ReferenceWalk(pass.UtcMs + (long)random.Gaussian(offsetMs, 1000), pass.SpeedCmS * 10, row)),
        ];
        Home calibrated;
        try
        {
            List<Walk> walks = RecordedWalks.Of(home, simulator.Reads(passes));
            calibrated = Calibrator.Calibrate([CalibrationSet.Of(home, references, walks, null, _ => { })])[0].Home;
        }
        catch (BadInputException)
        {
            return null;
        }

        Pass[] fresh = Passes(FreshWalks, ~seed);
        SerialRead[] reads = [.. (simulator with { Seed = ~seed }).Reads(fresh)];
        double Bias(Home settings) => RecordedWalks.Of(settings, reads)
            .Where(walk => walk.IsTrusted())
            .Average(
                walk => (walk.SpeedMmS / 10.0) - fresh[(walk.UtcMs!.Value - Scripts.StartUtcMs + (EveryMs / 2)) / EveryMs].SpeedCmS);
        return new CalibrationTrial(Bias(home), Bias(calibrated));
    }

    // The paper's participants walked at 102 ± 30 cm/s.
    private static Pass[] Passes(int count, int seed) =>
        [.. Scripts.BackAndForth(Scripts.Speeds(count, 102, 30, seed), everyMs: EveryMs)];
}
