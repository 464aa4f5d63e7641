using NodaTime;

namespace Gait.Analysis.Common;

internal enum EquipmentEventKind
{
    Recalibrated,
    SensorFailed,
    SensorBack,
    SensorMoved,
}

/// <summary>Something that happened to the line and can move its speeds, dated by the first walk that it touched.</summary>
/// <param name="Date">A local day.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Sensor">Null for a recalibration, and for a move that no one sensor explains.</param>
internal sealed record EquipmentEvent(LocalDate Date, EquipmentEventKind Kind, string? Sensor)
{
    /// <summary>How far a moved sensor's firing point went, positive toward the line's last sensor.</summary>
    public double? MovedCm { get; init; }

    /// <summary>Whether the speeds after it are on the same scale as those before.</summary>
    public bool KeepsLevel { get; init; } = true;

    /// <summary>Whether the line is a new one because the diary says that the resident moved house.</summary>
    public bool MovedHouse { get; init; }

    public string Describe() => Kind switch
    {
        _ when MovedHouse => "the first walk in a new home was measured",
        EquipmentEventKind.SensorFailed => $"line sensor {Sensor} fell silent",
        EquipmentEventKind.SensorBack => $"line sensor {Sensor} came back",
        EquipmentEventKind.SensorMoved when MovedCm is { } cm => $"line sensor {Sensor} moved by about {Wording.Number(Math.Abs(cm))} cm",
        EquipmentEventKind.SensorMoved => "one or more line sensors moved",
        _ => "the line was recalibrated or changed",
    };
}
