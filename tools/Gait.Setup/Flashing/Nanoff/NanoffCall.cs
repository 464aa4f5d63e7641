using System.Text.Json;

namespace Gait.Setup.Flashing.Nanoff;

/// <summary>A file for the board's flash. No content means that it must not be there.</summary>
internal sealed record BoardStoredFile(string Name, byte[]? Content, bool IsSecret = false);

/// <summary>One run of nanoff, with the files that it reads. Every flag and key that gait relies on is in this file.</summary>
internal sealed record NanoffCall(params string[] Arguments)
{
    /// <summary>
    /// Where nanoff reads <see cref="Secret"/>: a pipe where the system names one, so that it is never on a disk.
    /// </summary>
    public static string SecretPath { get; } = OperatingSystem.IsWindows() ? "secret" : "/dev/stdin";

    /// <summary>Files in nanoff's working folder, by name. None holds a secret.</summary>
    public IReadOnlyDictionary<string, byte[]> Files { get; init; } = new Dictionary<string, byte[]>();

    public byte[]? Secret { get; init; }

    public static NanoffCall Version() => new("--version");

    /// <summary>Asks the chip's boot loader, which answers whatever the flash holds.</summary>
    public static NanoffCall ChipDetails(string port) => On(port, "--platform", "esp32", "--devicedetails");

    /// <summary>Asks a running nanoFramework.</summary>
    public static NanoffCall RuntimeDetails(string port) => On(port, "--nanodevice", "--devicedetails");

    /// <summary>
    /// Without --nobackupconfig nanoff reads the file partition and writes it back, and an interruption then loses the journal.
    /// With it, that partition is not touched.
    /// </summary>
    public static NanoffCall Firmware(string port, string target, string version, bool erase, string? archive)
    {
        string[] erasing = erase ? ["--masserase"] : ["--nobackupconfig"];
        string[] source = archive is null ? [] : ["--fromarchive", "--archivepath", archive];

        // At its usual verbosity this step moves the cursor, which throws on Windows when the output is not a console.
        return On(port, ["--update", "--target", target, "--fwversion", version, .. erasing, .. source, "--verbosity", "m"]);
    }

    /// <summary>
    /// Lets the firmware say where the image goes. `--target --deploy` writes to 0x1B0000, which on a classic ESP32 is
    /// inside the firmware, and reports success.
    /// </summary>
    public static NanoffCall Deploy(string port, string imagePath) => On(port, "--nanodevice", "--deploy", "--image", imagePath);

    public static NanoffCall Wifi(string port, WifiNetwork network)
    {
        bool open = network.Password.Length == 0;
        var client = new
        {
            Ssid = PadToByteCount(network.Ssid),
            Password = PadToByteCount(network.Password),
            Authentication = open ? "Open" : "WPA2",
            Encryption = open ? "None" : "WPA2",
            ConfigurationOption = "AutoConnect",
            DhcpEnabled = true,
        };
        return On(port, "--networkdeployment", SecretPath) with
        {
            Secret = JsonSerializer.SerializeToUtf8Bytes(new { WirelessClient = client }),
        };
    }

    /// <summary>
    /// Writes files to the board's flash, and deletes those without content. One of them may be secret. Each is deleted before it is
    /// written, because the firmware does not shorten a file: it would keep an old tail, and fail on a file of over 1,024 bytes.
    /// </summary>
    public static NanoffCall Store(string port, params BoardStoredFile[] stored)
    {
        var operations = stored.SelectMany(file => file.Content is null ? [file] : new[] { file with { Content = null }, file });
        var list = operations.Select(file => new
        {
            DestinationFilePath = @"I:\" + file.Name,
            SourceFilePath = file.Content is null ? null : file.IsSecret ? SecretPath : file.Name,
        });
        var files = stored.Where(file => file is { Content: not null, IsSecret: false })
            .ToDictionary(file => file.Name, file => file.Content!);
        files["files.json"] = JsonSerializer.SerializeToUtf8Bytes(new { Files = list });
        return On(port, "--filedeployment", "files.json") with
        {
            Files = files,
            Secret = stored.SingleOrDefault(file => file.IsSecret)?.Content,
        };
    }

    public override string ToString() =>
        string.Join(' ', Arguments.Select(argument => argument.Contains(' ') ? $"\"{argument}\"" : argument).Prepend("nanoff"));

    private static NanoffCall On(string port, params string[] arguments) =>
        new([.. arguments, "--serialport", port, "--suppressnanoffversioncheck"]);

    /// <summary>nanoff copies as many bytes of the UTF-8 as the text has characters, which would cut "Café" short.</summary>
    private static string PadToByteCount(string text) => text.PadRight(System.Text.Encoding.UTF8.GetByteCount(text), '\0');
}
