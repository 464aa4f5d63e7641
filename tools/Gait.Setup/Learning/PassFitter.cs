using Gait.Model.Homes;
using MathNet.Numerics.Distributions;

namespace Gait.Setup.Learning;

/// <summary>
/// Weighs the guess that some addresses are the line. The firmware's detector cannot: it takes the line as given, and
/// would accept a room sensor at the end of the hall, which fires in order too but not in step with the tape measure.
/// </summary>
internal static class PassFitter
{
    private const double PositionSdCm = 8;
    private const double UsualCmS = 100;
    private const double LogSpeedSd = 0.45;
    private const double SlowestCmS = 20;
    private const double FastestCmS = 260;
    private const double ChanceFiringsPerS = 1.0 / 30;
    private const double MissOdds = 0.1;

    private static readonly Comparer<HeardFiring> ByTime = Comparer<HeardFiring>.Create((a, b) => a.AtMs.CompareTo(b.AtMs));

    /// <summary>The walks that best explain the firings, in time order, each firing used once.</summary>
    /// <param name="sensors">Each supposed sensor's firings, in time order.</param>
    /// <param name="positionsCm">Their tape-measure positions.</param>
    public static List<HeardPass> Fit(HeardFiring[][] sensors, IReadOnlyList<double> positionsCm)
    {
        // Any three sensors include a middle one.
        IEnumerable<HeardPass> options = sensors[1..^1].SelectMany(firings => firings)
            .Select(anchor => Array.ConvertAll(sensors, firings => Nearest(firings, anchor.AtMs)))
            .SelectMany(WithOneLeftOut)
            .Select(firings => Weigh(firings, positionsCm))
            .OfType<HeardPass>();

        var used = new HashSet<(int Sensor, long? AtMs)>();
        var passes = new List<HeardPass>();
        foreach (HeardPass pass in options.OrderByDescending(pass => pass.Evidence))
        {
            (int, long?)[] firings = [.. pass.AtMs.Index().Where(firing => firing.Item is not null)];
            if (!used.Overlaps(firings))
            {
                used.UnionWith(firings);
                passes.Add(pass);
            }
        }

        return [.. passes.OrderBy(pass => pass.StartMs)];
    }

    private static HeardFiring? Nearest(HeardFiring[] firings, long atMs)
    {
        int index = Array.BinarySearch(firings, new HeardFiring(atMs, 0), ByTime);
        int after = Math.Min(index >= 0 ? index : ~index, firings.Length - 1);
        return after > 0 && atMs - firings[after - 1].AtMs < firings[after].AtMs - atMs ? firings[after - 1] : firings[after];
    }

    private static IEnumerable<HeardFiring?[]> WithOneLeftOut(HeardFiring?[] firings) => Enumerable
        .Range(-1, firings.Length > HomeLimits.FewestLineSensors ? firings.Length + 1 : 1)
        .Select(missing => firings.Select((firing, sensor) => sensor == missing ? null : firing).ToArray());

    private static HeardPass? Weigh(HeardFiring?[] firings, IReadOnlyList<double> positionsCm)
    {
        HeardFiring[] heard = [.. firings.OfType<HeardFiring>()];
        double[] cm = [.. positionsCm.Where((_, sensor) => firings[sensor] is not null)];
        double[] seconds = Array.ConvertAll(heard, firing => (firing.AtMs - heard[0].AtMs) / 1000.0);
        double speedCmS = (cm[^1] - cm[0]) / Math.Abs(seconds[^1]);
        if (speedCmS is < SlowestCmS or > FastestCmS)
        {
            return null;
        }

        // A weighted straight line of time against position.
        double[] weights = Array.ConvertAll(heard, firing => 1 / (Square(PositionSdCm / speedCmS) + Square(firing.SdMs / 1000)));
        double Sum(Func<int, double> term) => weights.Select((weight, i) => weight * term(i)).Sum();
        double total = weights.Sum();
        double meanCm = Sum(i => cm[i]) / total;
        double meanS = Sum(i => seconds[i]) / total;
        double spread = Sum(i => Square(cm[i] - meanCm));
        double secondsPerCm = Sum(i => (cm[i] - meanCm) * seconds[i]) / spread;
        double misfit = Sum(i => Square(seconds[i] - meanS - (secondsPerCm * (cm[i] - meanCm))));

        // The likelihood with the walk's time and duration integrated out, against that of unrelated firings.
        double lengthCm = positionsCm[^1] - positionsCm[0];
        double sharpness =
            weights.Sum(Math.Log) - Math.Log(total * spread / Square(lengthCm)) - ((heard.Length - 2) * Math.Log(Math.Tau));
        double pace = LogNormal.PDFLn(Math.Log(lengthCm / UsualCmS), LogSpeedSd, lengthCm / speedCmS);
        double misses = (firings.Length - heard.Length) * Math.Log(MissOdds);
        double evidence = ((sharpness - misfit) / 2) + pace + misses - ((heard.Length - 1) * Math.Log(ChanceFiringsPerS));
        return evidence > 0
            ? new HeardPass(Array.ConvertAll(firings, firing => firing?.AtMs), Math.Sign(seconds[^1]), evidence, speedCmS, misfit)
            : null;
    }

    private static double Square(double value) => value * value;
}
