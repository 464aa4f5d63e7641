using System.Text;
using System.Text.Json.Nodes;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.Esp32;

namespace Gait.Setup.Tests.Flashing;

/// <summary>A board behind nanoff 2.5.162, with the behaviour and the output formats that its source shows.</summary>
internal sealed class FakeNanoff : INanoff
{
    public string ToolVersion { get; init; } = NanoffProcess.PinnedVersion;

    public string Chip { get; init; } = "ESP32 (ESP32-D0WD-V3 (revision v3.1))";

    public int FlashMb { get; init; } = 8;

    public string Psram { get; init; } = "undetermined";

    public string CorlibChecksum { get; init; } = "0x1549C856";

    /// <summary>The update is cut off while it writes, which spoils any partition that it has erased.</summary>
    public bool LosesPowerInUpdate { get; init; }

    /// <summary>Answers a call in the board's place when it returns a result.</summary>
    public Func<NanoffCall, NanoffResult?> Interfere { get; set; } = _ => null;

    public (string Target, string Version)? Firmware { get; set; }

    /// <summary>The image that was last deployed where the firmware looks for it.</summary>
    public DeviceImage? Image { get; private set; }

    public bool ImageLoaded => Image is not null;

    /// <summary>The application does not get as far as its settings.</summary>
    public bool FailsToStart { get; init; }

    public (string Ssid, string Password, string Option)? Wifi { get; private set; }

    public Dictionary<string, string> Stored { get; } = [];

    public List<NanoffCall> Calls { get; } = [];

    public Task<NanoffResult> RunAsync(NanoffCall call, CancellationToken cancel)
    {
        Calls.Add(call);
        return Task.FromResult(Interfere(call) ?? Answer(call));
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
            Firmware = (After("--target"), After("--fwversion"));
            if (Has("--masserase") || (LosesPowerInUpdate && !Has("--nobackupconfig")))
            {
                Stored.Clear();
            }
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
            JsonNode client = JsonNode.Parse(Read(call, After("--networkdeployment")))!["WirelessClient"]!;
            Wifi = (AsStored(client["Ssid"]), AsStored(client["Password"]), (string)client["ConfigurationOption"]!);
        }
        else if (Has("--filedeployment"))
        {
            return new(0, Store(call, JsonNode.Parse(Read(call, After("--filedeployment")))!["Files"]!.AsArray()));
        }
        else
        {
            // With --target in its place, the image lands at the wrong address.
            Image = Has("--deploy") && Has("--nanodevice") ? DeviceImage.Open(After("--image")) : null;
            if (!FailsToStart && Stored.ContainsKey(@"I:\settings.txt"))
            {
                Stored[@"I:\" + BoardFile.StartMark] = "";
            }
        }

        return new(0, "OK\n");
    }

    private string Store(NanoffCall call, JsonArray files)
    {
        var output = new StringBuilder();
        foreach (JsonNode? file in files)
        {
            string destination = (string)file!["DestinationFilePath"]!;
            bool existed = Stored.Remove(destination);
            if ((string?)file["SourceFilePath"] is { } source)
            {
                Stored[destination] = Encoding.UTF8.GetString(Read(call, source));
            }
            else
            {
                string verdict = existed ? "OK" : $"\nError deleting file {destination}, it may not exist on the storage.";
                output.Append(null, $"Deleting file {destination}...{verdict}\n");
            }
        }

        return output.ToString();
    }

    private string Details() => $"""
        HAL build info: nanoCLR running @ ESP32
          Target:   {Firmware!.Value.Target}
          Platform: ESP32

        Firmware build Info:
          Date:        Aug 20 2026
          CLR Version: {Firmware.Value.Version}

        Assemblies:
        {string.Join('\n', (Image?.Manifest.Assemblies ?? []).Select(part => $"  {part.Name}, {part.Version}"))}

        Native Assemblies:
          mscorlib v100.5.0.24, checksum {CorlibChecksum}
          nanoFramework.Runtime.Native v100.0.10.0, checksum 0x0EAE898B

        """;
}
