namespace Gait.Model.Conditions;

/// <summary>When the two directions' speeds differ. The installer's check and the analyses both go by this.</summary>
internal static class DirectionRule
{
    public const int FewestWalks = 3;

    /// <summary>Of the mean speed. Sensors that are put up with care leave about 3%.</summary>
    public const double LeastShare = 0.08;

    /// <summary>A few walks can agree by luck, so their spread counts as no less than this share of the speed.</summary>
    private const double LeastSpreadShare = 0.04;

    private const double StandardErrors = 3.5;

    /// <summary>The speeds may be in any one unit.</summary>
    public static bool Differ((long Walks, double Mean, double Sd) forward, (long Walks, double Mean, double Sd) back)
    {
        static double VarianceOfMean((long Walks, double Mean, double Sd) way) =>
            Math.Pow(Math.Max(way.Sd, LeastSpreadShare * way.Mean), 2) / (way.Walks - 1);

        return Math.Min(forward.Walks, back.Walks) >= FewestWalks && Math.Abs(forward.Mean - back.Mean) > Math.Max(
            LeastShare * (forward.Mean + back.Mean) / 2, StandardErrors * Math.Sqrt(VarianceOfMean(forward) + VarianceOfMean(back)));
    }
}
