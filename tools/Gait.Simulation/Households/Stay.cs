namespace Gait.Simulation.Households;

/// <summary>The time for which a simulated visitor is in the home.</summary>
internal readonly record struct Stay(long FromUtcMs, long UntilUtcMs)
{
    public long DurationMs => UntilUtcMs - FromUtcMs;

    public bool Contains(long utcMs) => utcMs >= FromUtcMs && utcMs < UntilUtcMs;

    public long OverlapMs(Stay other) => Math.Max(0, Math.Min(UntilUtcMs, other.UntilUtcMs) - Math.Max(FromUtcMs, other.FromUtcMs));
}
