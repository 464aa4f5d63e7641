using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>A walk that was no visitor's, as far as is known.</summary>
/// <param name="Date">Its local day.</param>
/// <param name="UtcMs">Its time.</param>
/// <param name="Offset">The logarithm of its speed, less the level of those days.</param>
/// <param name="Direction">1, -1, or 0 if unknown.</param>
/// <param name="IsNight">Whether it was at night.</param>
internal readonly record struct OwnWalk(LocalDate Date, long UtcMs, double Offset, int Direction, bool IsNight);

/// <summary>
/// Asks whether some weeks of walks fall into a slower and a faster group, and whether those are two walkers. A mixture finds two
/// groups in anything, so most of this is about refusing the ones that are one person.
/// </summary>
internal sealed class SpeedGroups
{
    /// <summary>Above this correlation, walks that follow each other share a group, as in one person's good and bad hours.</summary>
    public const double MostPersistence = 0.2;

    private const int FewestWalks = 100;
    private const double LeastBicGain = 10;
    private const double LeastShare = 0.15;
    private const double LeastApart = 1.8;
    private const double LeastApartWhenStated = 1.5;

    /// <summary>The correlation with the direction or with the night above which that explains the groups.</summary>
    private const double MostCorrelation = 0.45;

    private const int Rounds = 150;

    private readonly IReadOnlyList<OwnWalk> _walks;
    private readonly (double Offset, int Count)[] _bins;
    private readonly (double Low, double High) _middle;

    /// <param name="walks">In time order.</param>
    /// <param name="areTwoStated">Whether two people are known to live there, so that less evidence will do.</param>
    public SpeedGroups(IReadOnlyList<OwnWalk> walks, bool areTwoStated)
    {
        const double BinWidth = 0.025;
        _walks = walks;
        _bins = [.. walks.CountBy(walk => (int)Math.Round(walk.Offset / BinWidth)).Select(bin => (bin.Key * BinWidth, bin.Value))];
        if (walks.Count < FewestWalks)
        {
            WhyNotTwo = $"that needs {FewestWalks} walks";
            return;
        }

        double[] offsets = [.. walks.Select(walk => walk.Offset)];
        _middle = (ArrayStatistics.QuantileInplace(offsets, 0.15), ArrayStatistics.QuantileInplace(offsets, 0.85));

        // One person's speeds may be skewed either way, so the single group is also tried as a bell in the logarithm and in the speed.
        double one = ((double[])(areTwoStated ? [0] : [-0.33, 0, 0.67])).Max(power => Fit(power, groups: 1).LogLikelihood);
        (Slower, Faster, SlowerShare, Pace, double two) = Fit(power: 0, groups: 2);
        double apart = (Faster - Slower) / Pace.Spread;
        double gain = (2 * (two - one)) - (2 * Math.Log(walks.Count));
        bool areApart = areTwoStated ? apart >= LeastApartWhenStated && two > one + 1 : apart >= LeastApart && gain >= LeastBicGain;
        double[] shares = areApart ? [.. walks.Select(SlowerWeight)] : [];
        WhyNotTwo =
            !areApart ? "the speeds form one group, as with one resident or two of a similar pace"
            : Math.Min(SlowerShare, 1 - SlowerShare) < LeastShare ? "the second group of speeds has too few of the walks"
            : Correlation(shares, walk => walk.Direction) > MostCorrelation
                ? "the two groups of speeds are the two directions, as on a line that needs calibrating"
            : Correlation(shares, walk => walk.IsNight ? 1 : 0) > MostCorrelation ? "the two groups of speeds are the day and the night"
            : !areTwoStated && Persistence(walks, shares) > MostPersistence
                ? "the two groups of speeds take turns by the hour, as with one person's good and bad hours"
            : null;
    }

    /// <summary>Null where the groups are two walkers.</summary>
    public string? WhyNotTwo { get; }

    /// <summary>The slower group's offset.</summary>
    public double Slower { get; }

    public double Faster { get; }

    public double SlowerShare { get; }

    public Pace Pace { get; }

    /// <summary>
    /// The correlation of a value between each walk and the next, where they are 5 to 40 minutes apart. Closer walks are often one
    /// person's way there and back.
    /// </summary>
    public static double Persistence(IReadOnlyList<OwnWalk> walks, double[] values)
    {
        const int FewestPairs = 20;
        int[] After(int mostMinutes) =>
        [
            .. Enumerable.Range(1, Math.Max(0, walks.Count - 1))
                .Where(i => (walks[i].UtcMs - walks[i - 1].UtcMs) / 60_000.0 is var minutes && minutes >= 5 && minutes <= mostMinutes),
        ];
        int[] pairs = After(40) is { Length: >= FewestPairs } close ? close : After(180);
        return pairs.Length < FewestPairs
            ? 0
            : MathNet.Numerics.Statistics.Correlation.Pearson(pairs.Select(i => values[i - 1]), pairs.Select(i => values[i]));
    }

    /// <summary>The probability that a walk is of the slower group.</summary>
    public double SlowerWeight(OwnWalk walk)
    {
        double slower = SlowerShare * Pace.Density(walk.Offset - Slower);
        return slower / (slower + ((1 - SlowerShare) * Pace.Density(walk.Offset - Faster)));
    }

    /// <summary>The share of one group's walks that were at night.</summary>
    public double NightShare(bool ofSlower)
    {
        double Weight(OwnWalk walk) => ofSlower ? SlowerWeight(walk) : 1 - SlowerWeight(walk);
        return _walks.Where(walk => walk.IsNight).Sum(Weight) / _walks.Sum(Weight);
    }

    private double Correlation(double[] shares, Func<OwnWalk, double> trait) =>
        Math.Abs(MathNet.Numerics.Statistics.Correlation.Pearson(shares, _walks.Select(trait)));

    // EM for one or two bells of one spread beside the odd walks, after a Box-Cox transform of the given power.
    private (double Slower, double Faster, double Share, Pace Pace, double LogLikelihood) Fit(double power, int groups)
    {
        double[] values = Array.ConvertAll(_bins, bin => power == 0 ? bin.Offset : (Math.Exp(power * bin.Offset) - 1) / power);
        double[] stretches = Array.ConvertAll(_bins, bin => Math.Exp(power * bin.Offset));
        (double low, double high) = _middle;
        (double slower, double faster, double share) = groups == 2 ? (low, high, 0.5) : ((low + high) / 2, 0, 1);
        var pace = new Pace(Math.Max(Pace.LeastSpread, (high - low) / 2 / groups), Pace.LeastOddShare);
        double log = double.NegativeInfinity;
        for (int round = 0; round < Rounds; round++)
        {
            (double slow, double fast, double slowSum, double fastSum, double squares, double next) = (1e-9, 1e-9, 0, 0, 0, 0);
            for (int i = 0; i < values.Length; i++)
            {
                double first = stretches[i] * share * pace.Usual(values[i] - slower);
                double second = stretches[i] * (1 - share) * pace.Usual(values[i] - faster);
                double all = first + second + (pace.OddShare * Pace.OddDensity);
                (first, second) = (_bins[i].Count * first / all, _bins[i].Count * second / all);
                (double fromSlower, double fromFaster) = (Pace.Unskew(values[i] - slower), Pace.Unskew(values[i] - faster));
                (slow, fast, slowSum, fastSum) =
                    (slow + first, fast + second, slowSum + (first * fromSlower), fastSum + (second * fromFaster));
                squares += (first * fromSlower * fromSlower) + (second * fromFaster * fromFaster);
                next += _bins[i].Count * Math.Log(all);
            }

            (slower, faster, share) = (slower + (slowSum / slow), faster + (fastSum / fast), slow / (slow + fast));
            pace = new Pace(
                Math.Max(Pace.LeastSpread, Math.Sqrt(squares / (slow + fast))),
                Math.Clamp(1 - ((slow + fast) / _walks.Count), 0.01, 0.3));
            (bool isSettled, log) = (Math.Abs(next - log) < 1e-3, next);
            if (isSettled)
            {
                break;
            }
        }

        return (slower, faster, share, pace, log);
    }
}
