using System.Text.Json;
using System.Text.Json.Serialization;
using Gait.Model.Conditions;
using NodaTime;
using NodaTime.Text;

namespace Gait.Server.Alarms;

/// <summary>A condition that has been stored, to be sent. These properties are its JSON in /api/alarms; docs/conditions.md explains them.</summary>
internal sealed record Alarm(string Id, string Home, string Kind, Instant Raised, string Summary, LocalDate Day)
{
    /// <summary>Stands for the home in a notice about the whole fleet. No home file can have this name.</summary>
    public const string Fleet = "@fleet";

    /// <summary>Follows the summary of an alarm that is over by the time it is told.</summary>
    public const string EndedSince = " This alarm has ended since; the home's page has the present state.";

    /// <summary>Late walks, or company found with hindsight, can move the day on which the same change is found.</summary>
    private const int DriftDays = 14;

    private static readonly JsonSerializerOptions WithoutNulls = new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    [JsonIgnore]
    public ConditionKind Cause { get; init; } = Catalogue.UnknownAlert;

    [JsonPropertyName("condition")]
    public string CauseName => Cause.Name;

    public string? Sensor { get; init; }

    /// <summary>Whom it is about, where two people live.</summary>
    public string? Resident { get; init; }

    /// <summary>What the last analysis made of the same condition, if that is no longer what the summary says.</summary>
    public string? Latest { get; init; }

    /// <summary>How many records were lost in all when it was raised.</summary>
    [JsonIgnore]
    public long Records { get; init; }

    /// <summary>Whether the daily analysis raised it, and so can end it. The watch over the status does both for the others.</summary>
    [JsonIgnore]
    public bool IsAnalysed { get; init; }

    /// <summary>Whether it was old already when it was found. Such an alarm is listed and not sent.</summary>
    public bool History { get; init; }

    public Instant? Ended { get; init; }

    public Instant? Acknowledged { get; init; }

    public string? AcknowledgedBy { get; init; }

    /// <summary>The latest note.</summary>
    public string? Note { get; init; }

    /// <summary>Every note, where they have been read.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<AlarmNote>? Notes { get; init; }

    /// <summary>What it turned out to be, as one of <see cref="AlarmNotes.Outcomes"/>.</summary>
    public string? Outcome { get; init; }

    /// <summary>Whether it still waits for someone.</summary>
    public bool Open => Ended is null && Acknowledged is null;

    /// <summary>The message that goes to the broker. It is the same every time.</summary>
    public byte[] Payload() => JsonSerializer.SerializeToUtf8Bytes(
        new { id = Id, home = Home, kind = Kind, raised = InstantPattern.General.Format(Raised), summary = Summary, resident = Resident },
        WithoutNulls);

    /// <summary>Whether it can have been raised for this condition. A change in walking must also fit in time.</summary>
    public bool IsAbout(Condition condition)
    {
        static LocalDate? DayOf(long? utcMs) => utcMs is { } ms ? Instant.FromUnixTimeMilliseconds(ms).InUtc().Date : null;

        // A second resident may be told apart only after the alarm was raised.
        bool isSame = Cause == condition.Kind && Sensor == condition.Sensor
            && (Resident is null || condition.Resident is null || Resident == condition.Resident);
        bool bothStand = Cause.Topic != Topic.Resident && Ended is null && condition.Stands;
        return isSame && (bothStand
            || !(Day < DayOf(condition.FromUtcMs ?? condition.FoundUtcMs)?.PlusDays(-DriftDays) || Day > DayOf(condition.UntilUtcMs)?.PlusDays(DriftDays)));
    }
}
