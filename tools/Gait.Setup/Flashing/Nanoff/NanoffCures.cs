namespace Gait.Setup.Flashing.Nanoff;

/// <summary>Turns nanoff's failures into what an installer can do about them.</summary>
internal static class NanoffCures
{
    public static string For(NanoffResult result, string port)
    {
        string busy = $"{port} is in use. Close any serial monitor, IDE or `gait run` that has it open.";
        string missing = $"There is no port {port}. Check the name with `nanoff --listports`, and that the USB cable carries data.";
        bool Says(string words) => result.Output.Contains(words, StringComparison.OrdinalIgnoreCase);

        return result.ErrorCode switch
        {
            6002 => busy,
            _ when Says("Access to the port") || Says("Access to the path") || Says("resource busy") => OperatingSystem.IsLinux()
                ? $"{busy} If none has, join the group that owns it, usually dialout, and log in again."
                : busy,
            4005 or 6000 => missing,
            4000 =>
                "The chip did not answer. Take off the watchdog's jumper, hold the BOOT button while pressing EN, and try again.",
            4001 => "The firmware has no layout for this size of flash. Use a board that docs/boards.md lists.",
            4002 or 4003 or 4004 => "The transfer broke off. Try another USB cable or socket, without a hub.",
            9005 =>
                "This version of the firmware was not found for the board's target. Check the internet connection. "
                + "`nanoff --listtargets --platform esp32` lists recent versions: give one with --firmware.",
            9007 => "The firmware could not be downloaded. Check the internet connection, or use --firmware-archive.",
            9015 => "The firmware archive lacks this target and version. docs/boards.md shows how to add them.",
            _ when result.WasUnanswered => $"nanoFramework did not answer on {port}. Press the board's EN button and try again.",
            2002 or 2003 or 0 =>
                "The board did not store it. Try again. If its flash is full or damaged, --erase clears it, journal included.",
            _ => "Try again.",
        };
    }
}
