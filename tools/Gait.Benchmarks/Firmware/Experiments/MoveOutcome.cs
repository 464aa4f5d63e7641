namespace Gait.Benchmarks.Firmware.Experiments;

/// <param name="Namings">How often the gateway began to say that some sensor had moved.</param>
/// <param name="DaysToName">From the move to the first of those, if that named the right sensor.</param>
/// <param name="LevelErrorCmS">From a week after the move, how much more the unflagged walks are off than they were before it.</param>
/// <param name="FlaggedShare">Of the walks from a week after the move.</param>
/// <param name="OtherAlerts">The other alerts that were raised at any time.</param>
internal sealed record MoveOutcome(int Namings, double? DaysToName, double LevelErrorCmS, double FlaggedShare, IReadOnlyList<string> OtherAlerts);
