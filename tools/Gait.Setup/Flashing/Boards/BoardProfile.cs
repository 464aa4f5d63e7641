using GatewayFirmware.Settings;
using GatewayFirmware.Updates;

namespace Gait.Setup.Flashing.Boards;

/// <summary>GPIO numbers. <paramref name="Tx"/> stays unconnected: the firmware opens no serial port without one.</summary>
internal sealed record BoardPins(int Rx, int Tx, int Led, int Heartbeat)
{
    /// <summary>Each pin with its key in the profile.</summary>
    public (string Job, int Gpio)[] Jobs => [("rx", Rx), ("tx", Tx), ("led", Led), ("heartbeat", Heartbeat)];
}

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

    public int SensorLimit => MaxSensors ?? (HasPsram ? GatewaySettings.MaxSensors : SensorsWithoutPsram);

    /// <summary>A profile that allows more sensors without PSRAM vouches for a larger heap.</summary>
    public bool HasSmallestHeap => !HasPsram && SensorLimit <= SensorsWithoutPsram;

    /// <summary>The GPIOs for wired sensors. The receiver's stay reserved, so that one can be added later.</summary>
    public IReadOnlyList<int> FreePins => [.. OfferedPins.Where(gpio => ForbiddenPins.Why(this, gpio) is null)];

    /// <summary>The GPIOs that the profile offers to sensors, whether or not the chip allows them.</summary>
    public IEnumerable<int> OfferedPins => SafePins.Except(Pins.Jobs.Select(pin => pin.Gpio)).Order();

    /// <summary>As many of those as its memory has room for.</summary>
    public IReadOnlyList<int> UsablePins => [.. FreePins.Take(SensorLimit / GatewaySettings.WiredLoad)];

    /// <summary>Why it cannot take software from afar, or null if it can. Beside the slots, the journal keeps a 4 MB board's size.</summary>
    public string? WhyNoUpdates => !HasPsram ? "it has no PSRAM"
        : JournalKiB - (Updater.ReservedBytes / 1024) < 192 ? "its flash has no room for the slots"
        : null;

    public bool HasPsram =>
        PsramMb > 0 || Target.Contains("PSRAM", StringComparison.Ordinal) || Target.Contains("WROVER", StringComparison.Ordinal);
}
