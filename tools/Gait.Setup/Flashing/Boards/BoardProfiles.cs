using System.Reflection;
using Gait.Model;
using GatewayFirmware.Settings;

namespace Gait.Setup.Flashing.Boards;

/// <summary>The profiles in boards/, which are built into the tool, and users' own.</summary>
internal static class BoardProfiles
{
    private const int FormatVersion = 1;

    /// <summary>For the Wi-Fi settings, the certificates, littlefs's directories and its copy-on-write.</summary>
    private const int SpareKiB = 64;

    private const int SmallestJournalKiB = 64;

    /// <summary>The recommended one comes first.</summary>
    public static IReadOnlyList<BoardProfile> BuiltIn { get; } = ReadBuiltIn();

    public static BoardProfile Find(string nameOrPath)
    {
        if (BuiltIn.FirstOrDefault(board => board.Name.Equals(nameOrPath, StringComparison.OrdinalIgnoreCase)) is { } builtIn)
        {
            return builtIn;
        }

        return File.Exists(nameOrPath)
            ? Parse(File.ReadAllText(nameOrPath), nameOrPath)
            : throw new BadInputException(
                $"There is no board '{nameOrPath}'. Give {string.Join(", ", BuiltIn.Select(board => board.Name))} or a profile's "
                + "path.");
    }

    public static BoardProfile Parse(string json, string source)
    {
        BoardProfile board = StrictJson.Parse<BoardProfile>(json, source, "a board profile");
        return Problem(board) is { } problem ? throw new BadInputException($"{source}: {problem}") : board;
    }

    public static bool IsFirmwareVersion(string text) => Version.TryParse(text, out Version? version) && version.Revision >= 0;

    private static string? Problem(BoardProfile board)
    {
        if (board.Version != FormatVersion)
        {
            return $"version is {board.Version}, and this release reads {FormatVersion}.";
        }

        if (!board.Target.StartsWith("ESP32", StringComparison.Ordinal))
        {
            return $"target is '{board.Target}'. It must be one of nanoff's ESP32 targets, such as ESP32_REV3.";
        }

        if (board.Firmware is not null && !IsFirmwareVersion(board.Firmware))
        {
            return $"firmware is '{board.Firmware}'. A version has four numbers and three dots.";
        }

        if (board.MaxSensors is < 1 or > GatewaySettings.MaxSensors)
        {
            return $"maxSensors is {board.MaxSensors}. It must be from 1 to {GatewaySettings.MaxSensors}.";
        }

        if (board.StorageKiB > board.FlashMb * 1024L / 4)
        {
            return $"storageKiB is {board.StorageKiB}, more than the firmware gives to files in {board.FlashMb} MB of flash.";
        }

        if (board.JournalKiB < SmallestJournalKiB || board.JournalKiB > board.StorageKiB - SpareKiB)
        {
            return $"journalKiB is {board.JournalKiB}. It must be from {SmallestJournalKiB} to storageKiB less {SpareKiB}.";
        }

        (string Name, int Gpio)[] pins =
            [("rx", board.Pins.Rx), ("tx", board.Pins.Tx), ("led", board.Pins.Led), ("heartbeat", board.Pins.Heartbeat)];
        foreach ((string name, int gpio) in pins)
        {
            if (!board.SafePins.Contains(gpio))
            {
                return $"pins.{name} is {gpio}, which is not one of safePins.";
            }

            if (pins.Count(pin => pin.Gpio == gpio) > 1)
            {
                return $"pins.{name} is {gpio}, which another of the pins uses too.";
            }
        }

        return null;
    }

    private static BoardProfile[] ReadBuiltIn()
    {
        Assembly assembly = typeof(BoardProfiles).Assembly;
        var boards = new List<BoardProfile>();
        foreach (string resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith("boards", StringComparison.Ordinal)))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            boards.Add(Parse(reader.ReadToEnd(), resource));
        }

        return [.. boards.OrderByDescending(board => board.Recommended).ThenBy(board => board.Name, StringComparer.Ordinal)];
    }
}
