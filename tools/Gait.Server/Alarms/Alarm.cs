using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Text;

namespace Gait.Server.Alarms;

/// <summary>A stored alarm. These properties are its JSON in /api/alarms; docs/conditions.md explains them.</summary>
internal sealed record Alarm(string Id, string Home, string Kind, Instant Raised, string Summary, LocalDate Day)
{
    /// <summary>Stands for the home in a notice about the whole fleet. No home file can have this name.</summary>
    public const string Fleet = "@fleet";

    /// <summary>Follows the summary of an alarm that is over by the time it is told. A further slowing can end one, too.</summary>
    public const string EndedSince = " This alarm has ended since; the home's page has the present state.";

    /// <summary>Which <see cref="Concern"/> of its kind it stands for.</summary>
    [JsonIgnore]
    public string Subject { get; init; } = "";

    /// <summary>Whether it was old already when the home was first watched. Such an alarm is listed and not sent.</summary>
    public bool History { get; init; }

    public Instant? Ended { get; init; }

    public Instant? Acknowledged { get; init; }

    public string? AcknowledgedBy { get; init; }

    public string? Note { get; init; }

    /// <summary>Whether it still waits for someone.</summary>
    public bool Open => Ended is null && Acknowledged is null;

    /// <summary>The message that goes to the broker and the webhook. It is the same every time.</summary>
    public byte[] Payload() => JsonSerializer.SerializeToUtf8Bytes(
        new { id = Id, home = Home, kind = Kind, raised = InstantPattern.General.Format(Raised), summary = Summary });
}
