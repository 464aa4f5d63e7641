using Gait.Model.Messages;
using NodaTime;

namespace Gait.Server.Fleet;

/// <summary>One home in `gait status`. These properties are its JSON; docs/conditions.md explains them.</summary>
internal sealed record HomeStatus(string Home, GatewayState State)
{
    private static readonly string[] Deafening =
        [AlertNames.ReceiverSilent, AlertNames.SensorsUnheard, AlertNames.BandJammed, AlertNames.PinsSilent];

    public Instant? LastHeard { get; init; }

    public Instant? LastWalk { get; init; }

    public string? Version { get; init; }

    /// <summary>Null for a gateway without the loader.</summary>
    public UpdateState? Update { get; init; }

    public IReadOnlyList<string> SilentSensors { get; init; } = [];

    public IReadOnlyList<string> LowBatteries { get; init; } = [];

    public StreamLoss Walks { get; init; }

    public StreamLoss Batches { get; init; }

    public long SetAside { get; init; }

    /// <summary>Every alert of the last health report, or that stood at the end of an imported recording.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    /// <summary>For each of <see cref="Alerts"/>, what it means and what to do.</summary>
    public IReadOnlyList<string> Advice => [.. Alerts.Select(alert => AlertGuide.Of(alert).Text)];

    /// <summary>What the collector has noticed about the home's gateways, clock and rows.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>What needs attention, worst first. A lower rank is worse.</summary>
    public IEnumerable<(int Rank, string Text)> Problems()
    {
        string[] alerts = [.. Alerts.Where(alert => !FleetStatus.IsListedBySensor(alert)).Select(Describe)];
        (bool Present, string Text)[] ranked =
        [
            (State is GatewayState.Offline or GatewayState.Quiet, State == GatewayState.Offline ? "offline" : "no health reports"),
            (alerts.Intersect(Deafening).Any(), string.Join(", ", alerts.Intersect(Deafening))),
            (Findings.Any(finding => finding.IsUrgent), Texts(urgent: true)),
            (SilentSensors.Count > 0, $"silent: {string.Join(", ", SilentSensors)}"),
            (LowBatteries.Count > 0, $"low battery: {string.Join(", ", LowBatteries)}"),
            (Walks.Backlog + Batches.Backlog > 0, $"backlog: {Amount(Walks.Backlog, Batches.Backlog)}"),
            (Walks.Missing + Batches.Missing > 0, $"missing: {Amount(Walks.Missing, Batches.Missing)}"),
            (alerts.Except(Deafening).Any(), string.Join(", ", alerts.Except(Deafening))),
            (Walks.Lost + Batches.Lost > 0, $"lost: {Amount(Walks.Lost, Batches.Lost)}"),
            (Findings.Any(finding => !finding.IsUrgent), Texts(urgent: false)),
            (SetAside > 0, $"set aside: {Count(SetAside, "message", "messages")}"),
        ];
        return ranked.Index().Where(problem => problem.Item.Present).Select(problem => (problem.Index, problem.Item.Text));
    }

    private static string Amount(long walks, long batches) => (walks, batches) switch
    {
        (_, 0) => Count(walks, "walk", "walks"),
        (0, _) => Count(batches, "batch", "batches"),
        _ => $"{Amount(walks, 0)}, {Amount(0, batches)}",
    };

    private static string Count(long count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    private string Describe(Alert alert) =>
        alert.Name == AlertNames.UpdateRolledBack && Update?.RolledBack is { } rollback ? $"{alert} ({rollback})" : alert.ToString();

    private string Texts(bool urgent) => string.Join("; ", Findings.Where(finding => finding.IsUrgent == urgent).Select(finding => finding.Text));
}
