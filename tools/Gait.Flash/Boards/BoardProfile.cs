namespace Gait.Flash.Boards;

/// <summary>A board.json, as docs/reference/boards.md describes it.</summary>
internal sealed record BoardProfile(
    int Version,
    string Name,
    string Description,
    string Chip,
    int MinRevision,
    string Target,
    int FlashMb,
    int PsramMb,
    int DeployKiB,
    int StorageKiB,
    int JournalKiB,
    int[] SafePins,
    BoardPins Pins,
    bool Recommended = false);
