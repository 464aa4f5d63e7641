namespace Gait.Setup.Updating;

internal sealed record UpdateOutcome(string Home, UpdateResult Result, string Detail)
{
    /// <summary>It has kept the version after a trial. A board that was flashed with it has had none.</summary>
    public bool HasPassed { get; init; }
}

/// <summary>How a home's update ended.</summary>
internal enum UpdateResult
{
    /// <summary>It runs the version, and that is on no trial.</summary>
    Current,

    RolledBack,

    /// <summary>The image may have been started, and the verdict is not known.</summary>
    Undecided,

    /// <summary>It was out of reach or refused, and runs what it ran before.</summary>
    Failed,

    /// <summary>It was left alone because of what happened in other homes.</summary>
    HeldBack,
}
