namespace Gait.Model.Recordings;

/// <summary>What one line of a recording says, with its time and its number.</summary>
internal readonly record struct TimedRow<T>(long UtcMs, long Line, T Value);
