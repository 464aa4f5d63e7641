using System.Text;
using Gait.Data.Reading;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using GatewayFirmware;

namespace Gait.Data.Storage.Imports;

/// <summary>
/// Names a source after all in the home file that decides its walks: "log/LINE" or "capture/LINE/RADIO". LINE is the checksum that
/// health reports, and is empty without a line.
/// </summary>
internal static class SourceName
{
    public static string Of(Home home, RecordingKind kind)
    {
        string line = home.Line is null ? "" : Bytes.Hex(DeviceSettings.Of(home).LineChecksum);
        if (kind != RecordingKind.Capture)
        {
            return $"log/{line}";
        }

        IEnumerable<string?> addresses = home.Line?.Sensors.Select(id => home.Sensors.First(sensor => sensor.Id == id))
            .Select(sensor => sensor.ActiveLow ? $"/{sensor.Source}" : sensor.Source) ?? [];
        byte[] radio = Encoding.UTF8.GetBytes($"{HomeWords.Of(home.Receiver)},{string.Join(',', addresses)}");
        return $"capture/{line}/{Bytes.Hex(Crc32.Extend(0, radio, 0, radio.Length))}";
    }

    public static string LineOf(string source) => source.Split('/')[1];

    public static RecordingKind KindOf(string source) => source.StartsWith("log/", StringComparison.Ordinal)
        ? RecordingKind.EventLog
        : RecordingKind.Capture;
}
