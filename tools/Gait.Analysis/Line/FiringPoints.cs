using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Records;
using GatewayFirmware.Gait;
using MathNet.Numerics.Statistics;

namespace Gait.Analysis.Line;

/// <summary>Where along the hall each sensor fires, for each direction. With them a walk's times give its speed.</summary>
/// <param name="Metres">For each direction, the points in the line's order.</param>
internal sealed record FiringPoints(double[][] Metres)
{
    /// <summary>Shapes that scatter more than this come from something other than steady walks.</summary>
    private const double MostNoiseM = 0.15;

    /// <summary>The SD of an inner sensor's share of the line, in SDs of one firing point over the line's length.</summary>
    private const double ShareSdPerNoise = 1.25;

    public int Sensors => Metres[0].Length;

    /// <summary>For each direction, the gap in which most walks stop. No speed is taken from it.</summary>
    public int?[] StopGaps { get; init; } = new int?[WalkShape.Ways];

    /// <summary>The SD of a firing point from walk to walk; 0 until it is learned.</summary>
    public double NoiseM { get; init; }

    public int RhoMilli { get; init; } = SpeedEstimator.UsualRhoMilli;

    /// <summary>The speed of the estimator's mean gaps. It only sets how the estimator weighs the two kinds of error.</summary>
    public int UsualMmS { get; init; } = 1000;

    /// <summary>The points of the calibration, or else those of the tape measure.</summary>
    public static FiringPoints Of(SensorLine line)
    {
        static double[] AddUp(IEnumerable<int> gapsMs, int cMmS) =>
            [.. gapsMs.Aggregate(new List<double> { 0 }, (points, gapMs) => [.. points, points[^1] + (gapMs * (double)cMmS / 1e6)])];

        return line.Model is { } model
            ? new([AddUp(model.Forward.GapsMs, model.Forward.CMmS), AddUp(model.Return.GapsMs.Reverse(), model.Return.CMmS)])
            {
                RhoMilli = (int)Math.Round(model.Rho * 1000),
            }
            : OfTape(line.PositionsCm);
    }

    public static FiringPoints OfTape(IEnumerable<double> positionsCm) => new(EachWay(_ => positionsCm.Select(cm => cm / 100).ToArray()));

    /// <summary>Evenly spaced points, for a line of which nothing is known.</summary>
    public static FiringPoints Even(int sensors) => OfTape(Enumerable.Range(0, sensors).Select(sensor => 100.0 * sensor));

    /// <summary>How far one of four sensors went, as a share of the line, if the other three stayed.</summary>
    public static double Shift(Point from, Point to, int sensor) =>
        Fit(Shares(from, WalkShape.MostSensors), Shares(to, WalkShape.MostSensors), sensor)[sensor] - Shares(from, WalkShape.MostSensors)[sensor];

    public double LengthM(int way) => Metres[way][^1] - Metres[way][0];

    public double GapM(int way, int gap) => Metres[way][gap + 1] - Metres[way][gap];

    /// <summary>The same proportions at another size in each direction.</summary>
    public FiringPoints Times(double[] factors) =>
        this with { Metres = EachWay<double[]>(way => [.. Metres[way].Select(metres => metres * factors[way])]) };

    /// <summary>These points at the size that gives the walks the speeds with which they were stored.</summary>
    public FiringPoints SizedBy(UsableWalk[] walks)
    {
        double? Factor(IEnumerable<UsableWalk> some)
        {
            double[] factors =
            [
                .. from walk in some
                   let gaps = WalkGaps.Of(walk.Source, this)
                   where gaps.Count > 0
                   select walk.Source.SpeedMmS * gaps.DurationMs / (1e6 * gaps.LengthM),
            ];
            return factors.Length == 0 ? null : factors.Median();
        }

        UsableWalk[] plain = [.. walks.Where(walk => walk.Source.IsTrusted() && !walk.Source.Flags.HasFlag(WalkFlag.StopLeftOut))];
        return Times(EachWay(way => Factor(plain.Where(walk => WalkShape.WayOf(walk.Source) == way)) ?? Factor(walks) ?? 1));
    }

    /// <summary>The proportions that the walks show, over the length of these points.</summary>
    /// <param name="walks">In time order, from a stretch in which no sensor moved.</param>
    public FiringPoints Learn(ArraySegment<UsableWalk> walks)
    {
        WalkShape[] shapes = [.. WalkShape.Of(walks, .., Sensors).Take(ShapeScan.MostUsualWalks)];
        var usual = new UsualShape(shapes);
        int?[] stopGaps = EachWay(way => HabitualStop.GapOf(walks, this, way));
        double[] Learned(int way)
        {
            if (SharesOf(usual, way) is not { } shares)
            {
                return Metres[way];
            }

            // A stop's gap keeps its given length, and the other gaps share the rest.
            int? stop = stopGaps[way];
            (double stopM, double stopShare) = stop is { } gap ? (GapM(way, gap), shares[gap + 1] - shares[gap]) : (0, 0);
            double perShare = (LengthM(way) - stopM) / (1 - stopShare);
            return [.. shares.Select((share, sensor) => Metres[way][0] + (sensor > stop ? ((share - stopShare) * perShare) + stopM : share * perShare))];
        }

        return this with
        {
            Metres = EachWay(Learned),
            StopGaps = stopGaps,
            NoiseM = shapes.Length < ShapeScan.LeastUsualWalks ? 0 : Math.Min(MostNoiseM, usual.Scatter.Xx * LengthM(0) / ShareSdPerNoise),
            UsualMmS = Math.Clamp(
                (int)walks.Take(ShapeScan.MostUsualWalks).Select(walk => (double)walk.Source.SpeedMmS).DefaultIfEmpty(UsualMmS).Median(),
                WalkMeter.MinSpeedMmS,
                WalkMeter.MaxSpeedMmS),
        };
    }

    /// <summary>The points after one sensor moved. The three that stayed give the new shape its size.</summary>
    public FiringPoints After(UsualShape usual, int sensor) => this with
    {
        Metres = EachWay(way => (SharesOf(usual, way) ?? SharesOf(usual, 1 - way)) is { } shares ? Fit(Metres[way], shares, sensor) : Metres[way]),
    };

    public static T[] EachWay<T>(Func<int, T> ofWay) => [ofWay(0), ofWay(1)];

    public static double[] Shares(Point inner, int sensors) => sensors == WalkShape.MostSensors ? [0, inner.X, inner.Y, 1] : [0, inner.X, 1];

    // Stretches and slides the shares until the sensors that stayed lie where they were.
    private static double[] Fit(double[] old, double[] shares, int moved)
    {
        int[] stayed = [.. Enumerable.Range(0, old.Length).Where(sensor => sensor != moved)];
        (double offset, double stretch) = MathNet.Numerics.Fit.Line([.. stayed.Select(i => shares[i])], [.. stayed.Select(i => old[i])]);
        return [.. shares.Select(share => offset + (stretch * share))];
    }

    private double[]? SharesOf(UsualShape usual, int way) =>
        usual.Centre(way) is { } centre && Shares(centre, Sensors) is var shares && shares.Zip(shares.Skip(1)).All(pair => pair.First < pair.Second)
            ? shares
            : null;
}
