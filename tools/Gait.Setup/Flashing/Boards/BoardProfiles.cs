using System.Reflection;
using Gait.Model;
using Gait.Model.Homes;
using GatewayFirmware.Settings;

namespace Gait.Setup.Flashing.Boards;

/// <summary>The profiles in boards/, which are built into the tool, and users' own.</summary>
internal static class BoardProfiles
{
    private const int FormatVersion = 1;

    /// <summary>For the Wi-Fi settings, the certificates, littlefs's directories and its copy-on-write.</summary>
    private const int SpareKiB = 64;

    private const int SmallestJournalKiB = 64;

    private const int HighestGpio = 63;

    private static readonly JsonFile Json = new("a board profile", "docs/boards.md shows how to write one.");

    /// <summary>The recommended one comes first.</summary>
    public static IReadOnlyList<BoardProfile> BuiltIn { get; } = ReadBuiltIn();

    public static BoardProfile Find(string nameOrPath)
    {
        if (BuiltIn.FirstOrDefault(board => board.Name.Equals(nameOrPath, StringComparison.OrdinalIgnoreCase)) is { } builtIn)
        {
            return builtIn;
        }

        return File.Exists(nameOrPath)
            ? Json.Load(nameOrPath, Read)
            : throw new BadInputException(
                $"There is no board '{nameOrPath}'. Give {string.Join(", ", BuiltIn.Select(board => board.Name))} or a profile's "
                + "path.");
    }

    public static BoardProfile Parse(string json, string source) => Json.Parse(json, source, Read);

    public static bool IsFirmwareVersion(string text) => Version.TryParse(text, out Version? version) && version.Revision >= 0;

    private static BoardProfile Read(JsonField root)
    {
        int Whole(string key, int example, int least, int most) => root.Required(key, $"{example}").Whole(least, most);
        string Text(string key, string example) => root.Required(key, $"\"{example}\"").Text();

        if (Whole("version", FormatVersion, 0, int.MaxValue) != FormatVersion)
        {
            throw root["version"]!.Wrong($"this release cannot read. It reads version {FormatVersion}.");
        }

        root.WithKeys(
            "version", "name", "description", "recommended", "chip", "minRevision", "target", "firmware", "flashMb", "psramMb",
            "deployKiB", "storageKiB", "journalKiB", "maxSensors", "safePins", "pins");
        if (!Text("target", "ESP32_REV3").StartsWith("ESP32", StringComparison.Ordinal))
        {
            throw root["target"]!.Wrong("must be one of nanoff's ESP32 targets, such as ESP32_REV3.");
        }

        if (root["firmware"] is { } firmware && !IsFirmwareVersion(firmware.Text()))
        {
            throw firmware.Wrong("must be a version with four numbers and three dots.");
        }

        // The firmware gives at most a quarter of the flash to files.
        int flashMb = Whole("flashMb", 4, 1, 1024);
        int storageKiB = Whole("storageKiB", 256, SmallestJournalKiB + SpareKiB, flashMb * 1024 / 4);
        int[] safePins = [.. root.Required("safePins", "[4, 13, 25, 26]").Items().Select(pin => pin.Whole(0, HighestGpio))];
        return new BoardProfile(
            FormatVersion,
            root.Required("name", "\"my-board\"").Prose(),
            root.Required("description", "\"ESP32 with 4 MB of flash\"").Prose(),
            Text("chip", "ESP32").ToUpperInvariant(),
            Whole("minRevision", 0, 0, 1000),
            Text("target", "ESP32_REV3"),
            flashMb,
            Whole("psramMb", 0, 0, 1024),
            Whole("deployKiB", 1792, 0, int.MaxValue),
            storageKiB,
            Whole("journalKiB", 192, SmallestJournalKiB, storageKiB - SpareKiB),
            safePins,
            ReadPins(root.Required("pins", """{ "rx": 26, "tx": 27, "led": 25, "heartbeat": 32 }"""), safePins),
            root["recommended"]?.Flag() ?? false,
            root["firmware"]?.Text(),
            root["maxSensors"]?.Whole(1, GatewaySettings.MaxSensors));
    }

    private static BoardPins ReadPins(JsonField pins, int[] safePins)
    {
        HashSet<int> taken = [];
        int Pin(string job)
        {
            JsonField field = pins.Required(job, "26");
            int gpio = field.Whole(0, HighestGpio);
            return !safePins.Contains(gpio) ? throw field.Wrong("is not one of safePins.")
                : !taken.Add(gpio) ? throw field.Wrong("another of the pins uses too.")
                : gpio;
        }

        pins.WithKeys("rx", "tx", "led", "heartbeat");
        return new BoardPins(Pin("rx"), Pin("tx"), Pin("led"), Pin("heartbeat"));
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
