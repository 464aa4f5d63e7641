namespace Gait.Benchmarks.Installer.Experiments;

internal enum TrialOutcome
{
    Right,

    /// <summary>No answer was given, and the installer was told to try again.</summary>
    Refused,

    Wrong,
}
