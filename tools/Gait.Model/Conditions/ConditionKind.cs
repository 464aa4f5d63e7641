namespace Gait.Model.Conditions;

/// <summary>What a kind of condition is about.</summary>
internal enum Topic
{
    /// <summary>The person, as the analyses see them.</summary>
    Resident,

    /// <summary>The gateway, its sensors and the line.</summary>
    Equipment,

    /// <summary>The way of the records from the gateway into the database.</summary>
    Records,

    /// <summary>The service itself, or the whole fleet.</summary>
    Service,
}

/// <summary>One row of the <see cref="Catalogue"/>.</summary>
/// <param name="Name">As programs read it, and as a gateway spells its alert.</param>
/// <param name="Topic">What it is about.</param>
/// <param name="Alarm">The <see cref="AlarmKind"/> under which it is sent; null if it is only shown.</param>
/// <param name="Meaning">What is wrong, and what that does to the walks. "A sensor" at its start gives way to the sensor's name.</param>
/// <param name="Cure">What to do about it.</param>
internal sealed record ConditionKind(string Name, Topic Topic, string? Alarm, string Meaning, string Cure)
{
    private const string AnySensor = "A sensor";

    /// <summary>Its place in the catalogue. A lower rank is more pressing.</summary>
    public int Rank { get; init; }

    /// <summary>Whether a gateway may publish it among its alerts.</summary>
    public bool IsAlert { get; init; }

    /// <summary>Whether the speeds that still arrive, or their mean, may be wrong while it stands.</summary>
    public bool SkewsSpeed { get; init; }

    /// <summary>Whether an empty home explains it, so that it is not told while the diary says that the resident is away.</summary>
    public bool ComesOfEmptyHome { get; init; }

    /// <summary>False for what is worth telling and asks nothing of anyone.</summary>
    public bool NeedsAttention { get; init; } = true;

    /// <summary>The words under which a table lists all the sensors that have it, as in "low battery: door, hall".</summary>
    public string? ListedAs { get; init; }

    public string MeaningFor(string? sensor) =>
        sensor is not null && Meaning.StartsWith(AnySensor, StringComparison.Ordinal) ? $"Sensor {sensor}{Meaning[AnySensor.Length..]}" : Meaning;
}
