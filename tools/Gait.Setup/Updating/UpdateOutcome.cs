namespace Gait.Setup.Updating;

internal sealed record UpdateOutcome(string Home, UpdateResult Result, string Detail)
{
    /// <summary>It has kept the version after a trial. A board that was flashed with it has had none.</summary>
    public bool HasPassed { get; init; }
}
