using System.Numerics;

namespace Gait.Analysis.Series;

/// <summary>A change that may have begun on one day: a step, or a ramp that goes on growing.</summary>
/// <param name="Start">The day's index.</param>
/// <param name="Day">The day itself.</param>
/// <param name="GapDays">The days since the reading before it.</param>
/// <param name="IsRamp">Whether it is a ramp.</param>
internal sealed record Trial(int Start, Reading Day, int GapDays, bool IsRamp)
{
    /// <summary>A ramp is tried from one day in this many, and a step from every day of the last this many.</summary>
    public const int Stride = 16;

    private const int MostDays = 512;

    /// <summary>A ramp takes this long to reach the size that is looked for.</summary>
    private const double RampDays = 240;

    /// <summary>A step is likelier on the first day after a gap, since it can have come on any day of it.</summary>
    private const int MostGapWeight = 7;

    /// <summary>The share of its size that the change has reached by a day.</summary>
    public double ShareOn(Reading day) => IsRamp ? (day.Number - Day.Number + 1) / RampDays : 1;

    /// <summary>Trials thin out with age: every second one lives twice as long, every fourth one four times, and so on.</summary>
    public bool IsOver(int today)
    {
        long lifeDays = (long)(IsRamp ? Stride / 2 : Stride) << BitOperations.TrailingZeroCount(Start);
        return today - Start >= (GapDays >= MostGapWeight ? MostDays : Math.Min(lifeDays, MostDays));
    }

    /// <summary>False alarms are a budget. Little of it goes to a dip of a few days, or to an old step that a season could mimic.</summary>
    public double WeightOn(int today) => IsRamp ? 1 : Math.Min(MostGapWeight, GapDays) * (today - Start) switch
    {
        < 4 => 0.35,
        < Stride => 1,
        < 2 * Stride => 1.7,
        _ => 0.1,
    };
}
