using Gait.Model.Text;
using NodaTime;

namespace Gait.Model.Homes;

/// <summary>A checked home file.</summary>
internal sealed record Home(string Name, IReadOnlyList<Sensor> Sensors)
{
    /// <summary>Where editors find the file's JSON Schema; kept when the file is saved again.</summary>
    public string? Schema { get; init; }

    /// <summary>Gives local days, and the zone of times written without one.</summary>
    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    public Broker? Broker { get; init; }

    public ReceiverModel Receiver { get; init; }

    public SensorLine? Line { get; init; }

    public bool HasPins => Sensors.Any(sensor => sensor.Pin is not null);

    /// <summary>A line is all wired or all radio.</summary>
    public bool HasWiredLine => Sensors.Any(sensor => sensor.Pin is not null && Line?.Sensors.Contains(sensor.Id) == true);

    /// <summary>The local hours in which the status LED is dark. Equal times keep it dark all day.</summary>
    public (LocalTime From, LocalTime Until)? LedOff { get; init; }

    /// <summary>Whether the gateway announces itself to Home Assistant.</summary>
    public bool HomeAssistant { get; init; }

    /// <summary>An NTP server that the board asks when the public ones do not answer.</summary>
    public string? TimeServer { get; init; }

    /// <summary>Routes through the home whose walks are timed from room sensors.</summary>
    public IReadOnlyList<WalkingPath> Paths { get; init; } = [];

    /// <summary>How many people live here, 1 or 2; null leaves it to the analysis.</summary>
    public int? Residents { get; init; }

    /// <summary>How its event logs are read, where their content cannot tell.</summary>
    public ReadingOptions Log { get; init; } = ReadingOptions.None;

    /// <summary>Local dates that the analyses leave out.</summary>
    public IReadOnlyList<DateInterval> ExcludedDates { get; init; } = [];
}
