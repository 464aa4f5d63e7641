using Gait.Model.Messages;

namespace Gait.Model.Conditions;

/// <summary>
/// Something that a person should know of a home. Every detector returns these, and whatever shows or sends one takes its rank and
/// its cure from <see cref="Catalogue"/>.
/// </summary>
internal sealed record Condition(ConditionKind Kind)
{
    /// <summary>The sensor that it is about. For a notice of the service, the channel.</summary>
    public string? Sensor { get; init; }

    /// <summary>Whom it is about, where two people live.</summary>
    public string? Resident { get; init; }

    /// <summary>When it began, as far as that is known.</summary>
    public long? FromUtcMs { get; init; }

    /// <summary>When the data first gave reason for an alarm, which dates the alarm. No alarm is raised before that time.</summary>
    public long? FoundUtcMs { get; init; }

    /// <summary>When it ended, or later data showed it to be a mistake. Null while it stands.</summary>
    public long? UntilUtcMs { get; init; }

    /// <summary>How many records it concerns, for a kind that is told again when they become more.</summary>
    public long Count { get; init; }

    /// <summary>What is known of it now, in whole sentences. The kind's meaning, unless the detector has more to say.</summary>
    public string Evidence { get => field ?? Kind.MeaningFor(Sensor); init; }

    /// <summary>A few words for a table's cell.</summary>
    public string Brief { get => field ?? ((Sensor ?? Resident) is { } subject ? $"{Kind.Name} ({subject})" : Kind.Name); init; }

    /// <summary>The kind's cure, unless the detector can spell out the very command.</summary>
    public string Cure { get => field ?? Kind.Cure; init; }

    /// <summary>Set where the detector has corrected the speeds, or knows them to be untouched, although the kind can skew them.</summary>
    public bool SpeedsAreSound { get; init; }

    public bool Stands => UntilUtcMs is null;

    public bool SkewsSpeed => Kind.SkewsSpeed && !SpeedsAreSound;

    public string Text => $"{Evidence} {Cure}".TrimEnd();

    /// <summary>A gateway's alert. The name of an unknown one is the gateway's own text, so it stays out of the evidence.</summary>
    public static Condition Of(Alert alert) =>
        Catalogue.Named(alert.Name) is { IsAlert: true } kind
            ? new(kind) { Sensor = alert.Sensor }
            : new(Catalogue.UnknownAlert) { Brief = alert.ToString() };

    /// <summary>Whether two detectors, or one detector at two times, speak of the same thing.</summary>
    public bool IsSameAs(Condition other) => Kind == other.Kind && Sensor == other.Sensor && Resident == other.Resident;
}
