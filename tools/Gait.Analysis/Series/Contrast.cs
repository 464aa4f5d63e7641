namespace Gait.Analysis.Series;

/// <summary>What the data say of one candidate change: its least-squares size is Score / Precision.</summary>
internal readonly record struct Contrast(double Score, double Precision)
{
    /// <summary>
    /// The log of the likelihood ratio of a change of this size to no change, with the level before it unknown.
    /// </summary>
    public double LogRatio(double size) => (size * Score) - (size * size * Precision / 2);
}
