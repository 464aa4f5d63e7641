namespace Gait.Setup.Flashing.Nanoff;

/// <summary>
/// The releases of nanoff that gait drives. The command that writes a board's files changed between the two, and each can write
/// only to firmware from its own side of that change. Release 3 has other flags.
/// </summary>
internal static class NanoffReleases
{
    public const string Pinned = "2.5.162";

    /// <summary>The last release whose file command carries the length of the file's name.</summary>
    public const string ForOlderFirmware = "2.5.157";

    private static readonly DateOnly FileProtocolChange = new(2026, 7, 27);

    public static string For(DateOnly firmwareBuilt) => firmwareBuilt < FileProtocolChange ? ForOlderFirmware : Pinned;

    public static string InstallCommand(string release) => $"dotnet tool update --global nanoff --version {release} --allow-downgrade";
}
