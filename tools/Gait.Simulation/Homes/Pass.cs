namespace Gait.Simulation.Homes;

/// <summary>A true walk under the line.</summary>
/// <param name="UtcMs">When the walker is under the tape mark of the first sensor on the way. It fires a little earlier.</param>
/// <param name="SpeedCmS">The true speed.</param>
/// <param name="Direction">1 forward, -1 return.</param>
internal sealed record Pass(long UtcMs, double SpeedCmS, int Direction = 1) : Movement(UtcMs)
{
    /// <summary>How far past the first sensor the walker stands still, for <see cref="StopMs"/>.</summary>
    public double StopAtCm { get; init; }

    public int StopMs { get; init; }

    /// <summary>How far past the first sensor the walker turns back, after <see cref="StopMs"/>. Null for a whole pass.</summary>
    public double? TurnAtCm { get; init; }

    /// <summary>Whether this is a walk at one pace from end to end, whose speed the line ought to report.</summary>
    public bool IsSteady => StopMs == 0 && TurnAtCm is null;
}
