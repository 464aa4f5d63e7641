using System.Text.Json.Serialization;
using GatewayFirmware.Settings;
using GatewayFirmware.Updates;

namespace Gait.Setup.Flashing.Boards;

/// <summary>A board.json, as docs/boards.md describes it.</summary>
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
    bool Recommended = false,
    string? Firmware = null,
    int? MaxSensors = null)
{
    /// <summary>What the smallest heap of a board without PSRAM has room for.</summary>
    public const int SensorsWithoutPsram = 20;

    [JsonIgnore]
    public int SensorLimit => MaxSensors ?? (HasPsram ? GatewaySettings.MaxSensors : SensorsWithoutPsram);

    /// <summary>A profile that allows more sensors without PSRAM vouches for a larger heap.</summary>
    [JsonIgnore]
    public bool HasSmallestHeap => !HasPsram && SensorLimit <= SensorsWithoutPsram;

    /// <summary>The GPIOs for wired sensors. The receiver's stay reserved, so that one can be added later.</summary>
    [JsonIgnore]
    public IReadOnlyList<int> FreePins => [.. SafePins.Except([Pins.Rx, Pins.Tx, Pins.Led, Pins.Heartbeat]).Order()];

    /// <summary>As many of those as its memory has room for.</summary>
    [JsonIgnore]
    public IReadOnlyList<int> UsablePins => [.. FreePins.Take(SensorLimit / GatewaySettings.WiredLoad)];

    /// <summary>Why it cannot take software from afar, or null if it can. Beside the slots, the journal keeps a 4 MB board's size.</summary>
    [JsonIgnore]
    public string? WhyNoUpdates => !HasPsram ? "it has no PSRAM"
        : JournalKiB - (Updater.ReservedBytes / 1024) < 192 ? "its flash has no room for the slots"
        : null;

    [JsonIgnore]
    public bool HasPsram => PsramMb > 0 || Target.Contains("PSRAM", StringComparison.Ordinal);
}
