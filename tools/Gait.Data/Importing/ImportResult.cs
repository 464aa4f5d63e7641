using Gait.Model.Records;

namespace Gait.Data.Importing;

/// <summary>What an import did beyond adding its files' rows.</summary>
/// <param name="Files">The files, in the order in which they were given.</param>
internal sealed record ImportResult(IReadOnlyList<ImportedFile> Files)
{
    /// <summary>What was removed to make room for the files.</summary>
    public (long Walks, long Firings) Replaced { get; init; }

    /// <summary>Walks of earlier imports that were measured again with the new rows, and came out otherwise.</summary>
    public long ChangedWalks { get; init; }

    /// <summary>Walks of earlier imports that the new rows showed not to be walks.</summary>
    public long DroppedWalks { get; init; }

    /// <summary>The alerts that the firmware showed from the files' first row on.</summary>
    public IReadOnlyList<RaisedAlert> Alerts { get; init; } = [];
}
