namespace Gait.Model.Time;

/// <summary>A stretch of time that includes its start and not its end.</summary>
internal readonly record struct TimeRange(long FromUtcMs, long UntilUtcMs)
{
    public long DurationMs => UntilUtcMs - FromUtcMs;
}
