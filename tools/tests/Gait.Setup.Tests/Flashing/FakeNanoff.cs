using System.Text;
using System.Text.Json.Nodes;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.Esp32;
using GatewayFirmware.Settings;

namespace Gait.Setup.Tests.Flashing;

/// <summary>
/// A board behind nanoff 2.5.162, with the behaviour and the output formats that its source shows. Like firmware 1.17.0.339, it cannot
/// overwrite a file: the old length stays, so a file of one packet keeps the old tail, and a longer one fails at its second packet.
/// </summary>
internal sealed class FakeNanoff : INanoff
{
    private const int PacketBytes = 1024;

    public string ToolVersion { get; init; } = NanoffReleases.Pinned;

    public string FirmwareDate { get; init; } = "Aug 20 2026";

    public string Chip { get; init; } = "ESP32 (ESP32-D0WD-V3 (revision v3.1))";

    public int FlashMb { get; init; } = 8;

    public string Psram { get; init; } = "undetermined";

    public string CorlibChecksum { get; init; } = "0x1549C856";

    /// <summary>The cable is pulled after this many writes to the flash. Each packet of a file is one.</summary>
    public int WritesLeft { get; set; } = int.MaxValue;

    /// <summary>Answers a call in the board's place when it returns a result.</summary>
    public Func<NanoffCall, NanoffResult?> Interfere { get; set; } = _ => null;

    public (string Target, string Version)? Firmware { get; set; }

    /// <summary>The image that was last deployed where the firmware looks for it.</summary>
    public DeviceImage? Image { get; private set; }

    public bool ImageLoaded => Image is not null;

    /// <summary>The application does not get as far as its settings.</summary>
    public bool FailsToStart { get; set; }

    public (string Ssid, string Password, string Option)? Wifi { get; private set; }

    /// <summary>Each file has a character for a byte.</summary>
    public Dictionary<string, string> Stored { get; } = [];

    public List<NanoffCall> Calls { get; } = [];

    public Task<NanoffResult> RunAsync(NanoffCall call, CancellationToken cancel)
    {
        Calls.Add(call);
        return Task.FromResult(Interfere(call) ?? Answer(call));
    }

    /// <summary>The gateway makes its mark if it finds whole settings and, under a loader, an application.</summary>
    public void Restart()
    {
        string[] loaded = Image?.FullPath.EndsWith(".loader.bin", StringComparison.Ordinal) == true
            ? [@"I:\gg-u1-flashed.code", @"I:\gg-u1-flashed.head", @"I:\update.key"]
            : [];
        if (ImageLoaded && !FailsToStart && loaded.All(Stored.ContainsKey) && Stored.TryGetValue(@"I:\settings.txt", out string? settings)
            && SettingsParser.Parse(Encoding.Latin1.GetBytes(settings), out _) is not null)
        {
            Stored[@"I:\" + BoardFile.StartMark] = "";
        }
    }

    private static byte[] Read(NanoffCall call, string path) => path == NanoffCall.SecretPath ? call.Secret! : call.Files[path];

    /// <summary>As many bytes as the text has characters, up to the first NUL.</summary>
    private static string AsStored(JsonNode? text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes((string)text!), 0, ((string)text!).Length).Split('\0')[0];

    private NanoffResult Answer(NanoffCall call)
    {
        bool Has(string flag) => call.Arguments.Contains(flag);
        string After(string flag) => call.Arguments[Array.IndexOf(call.Arguments, flag) + 1];

        if (Has("--version"))
        {
            return new(0, $"nanoff {ToolVersion}+baccab8\n");
        }

        if (Has("--platform"))
        {
            return new(0, $"\nConnected to:\n{Chip}\nFeatures WiFi, BT\nFlash size {FlashMb}MB unknown from\nPSRAM: {Psram}\nCrystal 40MHz\n");
        }

        if (Has("--update"))
        {
            // Without --nobackupconfig the files are erased, and written back at the end.
            KeyValuePair<string, string>[] backup = Has("--masserase") ? [] : [.. Stored];
            if (!Has("--nobackupconfig"))
            {
                Stored.Clear();
            }

            (Firmware, Image) = (null, null);
            Write();
            Firmware = (After("--target"), After("--fwversion"));
            Array.ForEach(backup, file => Stored[file.Key] = file.Value);
        }
        else if (Firmware is null)
        {
            return new(2001 & 0xFF, "Error E2001: Error occurred with listing nano devices.\n");
        }
        else if (Has("--devicedetails"))
        {
            return new(0, Details());
        }
        else if (Has("--networkdeployment"))
        {
            Write();
            JsonNode client = JsonNode.Parse(Read(call, After("--networkdeployment")))!["WirelessClient"]!;
            Wifi = (AsStored(client["Ssid"]), AsStored(client["Password"]), (string)client["ConfigurationOption"]!);
        }
        else if (Has("--filedeployment"))
        {
            return new(0, Store(call, JsonNode.Parse(Read(call, After("--filedeployment")))!["Files"]!.AsArray()));
        }
        else
        {
            Image = null;
            Write();

            // With --target in its place, the image lands at the wrong address.
            Image = Has("--deploy") && Has("--nanodevice") ? DeviceImage.Open(After("--image")) : null;
            Restart();
        }

        return new(0, "OK\n");
    }

    private string Store(NanoffCall call, JsonArray files)
    {
        var output = new StringBuilder();
        foreach (JsonNode? file in files)
        {
            string destination = (string)file!["DestinationFilePath"]!;
            if ((string?)file["SourceFilePath"] is { } source)
            {
                bool written = WriteFile(destination, Encoding.Latin1.GetString(Read(call, source)));
                output.Append(written ? "OK\n" : $"Error deploying content file {source} to {destination}\n");
            }
            else
            {
                Write();
                string verdict = Stored.Remove(destination)
                    ? "OK"
                    : $"\nError deleting file {destination}, it may not exist on the storage.";
                output.Append(null, $"Deleting file {destination}...{verdict}\n");
            }
        }

        return output.ToString();
    }

    private bool WriteFile(string name, string content)
    {
        for (int at = 0; at < content.Length; at += PacketBytes)
        {
            Write();
            string old = Stored.GetValueOrDefault(name, "");
            string packet = content[at..Math.Min(at + PacketBytes, content.Length)];
            if (at > 0 && old.Length != at)
            {
                return false;
            }

            Stored[name] = at > 0 ? old + packet : packet + old[Math.Min(packet.Length, old.Length)..];
        }

        return true;
    }

    private void Write() => WritesLeft = WritesLeft > 0 ? WritesLeft - 1 : throw new OperationCanceledException();

    private string Details() => $"""
        HAL build info: nanoCLR running @ ESP32
          Target:   {Firmware!.Value.Target}
          Platform: ESP32

        Firmware build Info:
          Date:        {FirmwareDate}
          CLR Version: {Firmware.Value.Version}

        Assemblies:
        {string.Join('\n', (Image?.Manifest.Assemblies ?? []).Select(part => $"  {part.Name}, {part.Version}"))}

        Native Assemblies:
          mscorlib v100.5.0.24, checksum {CorlibChecksum}
          nanoFramework.Runtime.Native v100.0.10.0, checksum 0x0EAE898B

        """;
}
