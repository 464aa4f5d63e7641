namespace Gait.Setup.Flashing.Nanoff;

/// <summary>A file for the board's flash. No content means that it must not be there.</summary>
internal sealed record BoardStoredFile(string Name, byte[]? Content, bool IsSecret = false);
