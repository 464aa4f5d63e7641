namespace Gait.Simulation.Homes;

/// <summary>A pass that follows a recording of where a person was, with all its sway and changes of pace.</summary>
/// <param name="UtcMs">The time of the first position.</param>
/// <param name="AlongCm">How far past the first sensor's tape mark the walker is; it starts negative.</param>
/// <param name="StepMs">The time between positions.</param>
/// <param name="Direction">1 forward, -1 return.</param>
internal sealed record Track(long UtcMs, IReadOnlyList<double> AlongCm, double StepMs, int Direction = 1) : Movement(UtcMs)
{
    /// <summary>How long after <see cref="Movement.UtcMs"/> the walker first gets that far, or null for never.</summary>
    public double? ReachesMs(double cm)
    {
        for (int i = 1; i < AlongCm.Count; i++)
        {
            if (AlongCm[i - 1] < cm && AlongCm[i] >= cm)
            {
                return StepMs * (i - ((AlongCm[i] - cm) / (AlongCm[i] - AlongCm[i - 1])));
            }
        }

        return null;
    }
}
