namespace Gait.Analysis.Changes;

/// <summary>One normal component of what is expected of a change's size, in m/s.</summary>
internal readonly record struct SizePrior(double Mean, double Sd, double Weight)
{
    /// <summary>A review must be able to find that nothing changed.</summary>
    public static IReadOnlyList<SizePrior> InReview { get; } = [new(0, 0.12, 0.75), new(0, 0.3, 0.25)];

    /// <summary>At an alarm there are few days to go by, and the question is how large the change is if it is real.</summary>
    public static IReadOnlyList<SizePrior> AtAlarm(int sign) =>
        [new(sign * 0.08, 0.035, 0.5), new(sign * 0.17, 0.06, 0.4), new(sign * 0.35, 0.15, 0.1)];
}
