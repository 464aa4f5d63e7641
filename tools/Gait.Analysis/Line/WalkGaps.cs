using Gait.Model.Records;
using GatewayFirmware.Gait;
using Walk = Gait.Model.Records.Walk;

namespace Gait.Analysis.Line;

/// <summary>One walk's gaps, each a distance and a time. Where an inner sensor was not heard, its two gaps merge.</summary>
internal readonly struct WalkGaps(FiringPoints points, WalkGaps.Gap[] gaps)
{
    public int Count => gaps.Length;

    public double LengthM { get; } = gaps.Sum(gap => gap.Metres);

    public double DurationMs { get; } = gaps.Sum(gap => gap.Ms);

    /// <summary>How far a gap may be off pace in a steady walk, by the gateway's own rule.</summary>
    public double LimitM => PaceJudge.LimitMm((int)(1000 * LengthM), Count, (int)(1000 * points.NoiseM)) / 1000.0;

    /// <summary>No gaps at all where the times are not those of a walk along this line.</summary>
    public static WalkGaps Of(Walk walk, FiringPoints points)
    {
        if (!WalkShape.IsTimed(walk, points.Sensors))
        {
            return new WalkGaps(points, []);
        }

        double[] metres = points.Metres[WalkShape.WayOf(walk)];
        Span<Gap> gaps = stackalloc Gap[WalkShape.MostSensors - 1];
        int count = 0;
        for (int sensor = 0, previous = -1; sensor < points.Sensors; sensor++)
        {
            if (walk.AtMs[sensor] is not { } atMs)
            {
                continue;
            }

            if (previous >= 0)
            {
                long ms = Math.Sign(walk.Direction) * ((long)atMs - walk.AtMs[previous].GetValueOrDefault());
                if (ms is <= 0 or > SpeedEstimator.MaxGapMs)
                {
                    return new WalkGaps(points, []);
                }

                gaps[count++] = new Gap(previous, sensor, metres[sensor] - metres[previous], (int)ms);
            }

            previous = sensor;
        }

        return new WalkGaps(points, gaps[..count].ToArray());
    }

    /// <summary>For each gap, how much longer it seems than it is, had the whole walk kept one pace.</summary>
    public double[] ExcessesM()
    {
        double metresPerMs = LengthM / DurationMs;
        var excessesM = new double[gaps.Length];
        for (int i = 0; i < gaps.Length; i++)
        {
            excessesM[i] = (gaps[i].Ms * metresPerMs) - gaps[i].Metres;
        }

        return excessesM;
    }

    public bool KeepsPace() => ExcessesM().Max(Math.Abs) <= LimitM;

    /// <summary>The place among these gaps of the one that covers a gap of the line; -1 if none does.</summary>
    public int IndexOf(int lineGap) => Array.FindIndex(gaps, gap => gap.FromSensor <= lineGap && lineGap < gap.ToSensor);

    public WalkGaps Without(int index) => new(points, [.. gaps[..index], .. gaps[(index + 1)..]]);

    /// <summary>In m/s, by the gateway's own estimator.</summary>
    public double Speed()
    {
        var meanGapsMs = new int[WalkShape.MostSensors - 1];
        var gapsMs = new int[WalkShape.MostSensors - 1];
        for (int i = 0; i < gaps.Length; i++)
        {
            meanGapsMs[i] = (int)Math.Clamp(Math.Round(1e6 * gaps[i].Metres / points.UsualMmS), 1, SpeedEstimator.MaxGapMs);
            gapsMs[i] = gaps[i].Ms;
        }

        return SpeedEstimator.SpeedMmS(meanGapsMs, gapsMs, gapsMs.Length, points.RhoMilli, points.UsualMmS * 1000L) / 1000.0;
    }

    internal readonly record struct Gap(int FromSensor, int ToSensor, double Metres, int Ms);
}
