using Gait.Analysis.Common;

namespace Gait.Analysis.Series;

/// <summary>A fitted figure, and the variance of its error.</summary>
internal readonly record struct Fitted(double Value, double Variance)
{
    public const double Z95 = 1.96;

    public SpeedInterval Interval => new(Value - (Z95 * Math.Sqrt(Variance)), Value + (Z95 * Math.Sqrt(Variance)));

    /// <summary>Whether the 95% interval leaves out zero.</summary>
    public bool IsClear => Value * Value > Z95 * Z95 * Variance;
}
