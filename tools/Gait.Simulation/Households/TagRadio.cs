using Gait.Simulation.Homes;

namespace Gait.Simulation.Households;

/// <summary>
/// What three base stations hear of a worn tag in a flat 14 m long, with the line in its middle. Strength falls with distance,
/// but walls bend that from place to place, and the wearer's body changes it from sample to sample.
/// </summary>
internal sealed class TagRadio
{
    private const double FaintestDb = -92;
    private const double LossChance = 0.05;
    private const double WallsSdDb = 4;
    private const int Waves = 6;

    private static readonly (double X, double Y)[] Places = [(-5, 3), (0.5, -2), (6, 2.5)];

    private readonly double _noiseSdDb;
    private readonly (double PerX, double PerY, double Phase)[][] _walls;

    public TagRadio(double noiseSdDb, int seed)
    {
        var random = new SeededRandom(seed, "walls");
        _noiseSdDb = noiseSdDb;
        _walls = [.. Places.Select(_ => Enumerable.Range(0, Waves).Select(_ => Wave(random)).ToArray())];
    }

    public static IReadOnlyList<string> Stations { get; } = ["rssi_bedroom", "rssi_hall", "rssi_kitchen"];

    /// <summary>In whole dBm, and NaN where a station hears nothing. The place is in metres from the line's middle.</summary>
    public float[] Hear(double x, double y, SeededRandom random)
    {
        float[] rssi = new float[Places.Length];
        for (int i = 0; i < rssi.Length; i++)
        {
            double metres = Math.Max(double.Hypot(x - Places[i].X, y - Places[i].Y), 1);
            double walls = _walls[i].Sum(wave => Math.Cos((wave.PerX * x) + (wave.PerY * y) + wave.Phase)) * Math.Sqrt(2.0 / Waves);
            double strength = random.Gaussian(-45 - (30 * Math.Log10(metres)) + (WallsSdDb * walls), _noiseSdDb);
            rssi[i] = strength < FaintestDb || random.Chance(LossChance) ? float.NaN : (float)Math.Round(strength);
        }

        return rssi;
    }

    private static (double, double, double) Wave(SeededRandom random) => (random.Gaussian(0, 1), random.Gaussian(0, 1), random.Between(0, Math.Tau));
}
