using System.Text.Json.Serialization;
using Gait.Model.Conditions;
using Gait.Model.Messages;
using Gait.Server.Alarms;
using NodaTime;

namespace Gait.Server.Fleet;

/// <summary>A condition as programs read it, in `gait status --json` and in /api/homes.</summary>
internal sealed record ConditionJson(string Kind, string? Sensor, string? Resident, string Text, string Cure, bool SkewsSpeed, bool NeedsAttention);

/// <summary>The shorter form in which `findings` lists what the collector has noticed.</summary>
internal sealed record Finding(string Kind, string Text, string Advice);

/// <summary>One home in `gait status`. These properties are its JSON; docs/conditions.md explains them.</summary>
internal sealed record HomeStatus(string Home, GatewayState State)
{
    public Instant? LastHeard { get; init; }

    public Instant? LastWalk { get; init; }

    public string? Version { get; init; }

    /// <summary>Null for a gateway without the loader.</summary>
    public UpdateState? Update { get; init; }

    public IEnumerable<string> SilentSensors => SensorsListedAs(Catalogue.SensorSilent);

    public IEnumerable<string> LowBatteries => SensorsListedAs(Catalogue.LowBattery);

    public StreamLoss Walks { get; init; }

    public StreamLoss Batches { get; init; }

    public long SetAside { get; init; }

    /// <summary>Every alert of the last health report, or that stood at the end of an imported recording.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    /// <summary>For each of <see cref="Alerts"/>, what it means and what to do.</summary>
    public IEnumerable<string> Advice => Alerts.Select(alert => Condition.Of(alert).Text);

    /// <summary>What the collector has noticed about the home's gateways, clock and rows.</summary>
    public IReadOnlyList<Finding> Findings => [.. CollectorFaults.Select(fault => new Finding(fault.Kind.Name, fault.Brief, fault.Cure))];

    /// <summary>What the diary says of today, as in "away until 2026-03-09"; null when the resident should be at home.</summary>
    public string? Away => Stay is { IsUnderWay: true } stay ? stay.Words : null;

    [JsonIgnore]
    public Stay? Stay { get; init; }

    public bool NeedsAttention => Waiting().Any();

    [JsonPropertyName("conditions")]
    public IEnumerable<ConditionJson> ConditionsAsJson => Conditions.Select(one =>
        new ConditionJson(one.Kind.Name, one.Sensor, one.Resident, one.Evidence, one.Cure, one.SkewsSpeed, Waits(one)));

    /// <summary>When the gateway was last heard of. Of one that was offline before anything was collected, that is its will.</summary>
    [JsonIgnore]
    public long? HeardUtcMs { get; init; }

    [JsonIgnore]
    public IReadOnlyList<Condition> CollectorFaults { get; init; } = [];

    /// <summary>What the gateway and the collector show at this moment, <see cref="CollectorFaults"/> included.</summary>
    [JsonIgnore]
    public IReadOnlyList<Condition> Live { get; init; } = [];

    /// <summary>What stood at the last analysis.</summary>
    [JsonIgnore]
    public IReadOnlyList<Condition> Analysed { get; init; } = [];

    /// <summary>The home's alarms that have not ended.</summary>
    [JsonIgnore]
    public IReadOnlyList<Alarm> Alarms { get; init; } = [];

    /// <summary>All that stands, the most pressing first. Where the gateway and the analysis find the same, the analysis says more.</summary>
    [JsonIgnore]
    public IEnumerable<Condition> Conditions =>
        Analysed.Concat(Live.Where(live => !Analysed.Any(live.IsSameAs))).OrderBy(condition => condition.Kind.Rank);

    /// <summary>The conditions that need attention. This is the one rule for that, in the command and on the pages.</summary>
    public IEnumerable<Condition> Waiting() => Conditions.Where(Waits);

    /// <summary>Who is away, and the conditions, in a few words each.</summary>
    public IEnumerable<string> Problems() => Conditions
        .GroupBy(one => one.Kind.ListedAs ?? one.Brief)
        .Select(same => (same.First().Kind.ListedAs is null ? same.Key : $"{same.Key}: {string.Join(", ", SensorsListedAs(same.First().Kind))}")
            + (same.All(IsAcknowledged) ? " (acknowledged)" : ""))
        .Prepend(Away)
        .OfType<string>();

    private bool Waits(Condition condition) => condition.Kind.NeedsAttention && !IsAcknowledged(condition);

    private bool IsAcknowledged(Condition condition) =>
        Alarms.Any(alarm => alarm.IsAbout(condition)) && !Alarms.Any(alarm => alarm.Open && alarm.IsAbout(condition));

    private IEnumerable<string> SensorsListedAs(ConditionKind kind) =>
        Conditions.Where(one => one.Kind.ListedAs == kind.ListedAs).Select(one => one.Sensor).OfType<string>().Distinct().Order(StringComparer.Ordinal);
}
