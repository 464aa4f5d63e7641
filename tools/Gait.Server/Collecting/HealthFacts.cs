using Gait.Model.Messages;

namespace Gait.Server.Collecting;

/// <summary>What the collector itself needs of a health report. Thousands wait for a commit, so the rest is let go at once.</summary>
internal sealed class HealthFacts(Health health)
{
    // Keeps sums of these counters, and their products with 1,000, within a long.
    private const long HighestCount = int.MaxValue;

    public string Epoch { get; } = health.Epoch;

    public long? UtcMs { get; } = health.UtcMs;

    /// <summary>0 when the report did not say.</summary>
    public long Boot { get; } = health.Boot;

    public long UptimeS { get; } = Math.Min(health.UptimeS, HighestCount);

    public string? Line { get; } = health.Line;

    public StreamHealth Walks { get; } = health.Walks;

    public StreamHealth Events { get; } = health.Events;

    public long Waiting { get; } = Math.Min(health.WaitingWalks, HighestCount);

    /// <summary>Walks that the flash never took, and that no gap will show.</summary>
    public long Unstored { get; } = Math.Min(health.UnstoredWalks ?? 0, HighestCount);

    public FormerJournal? Former { get; } = health.Former;

    public bool NeedsTextCheck { get; } = GatewayText.NeedsCheck(health);

    /// <summary>When the gateway started, by its own clock.</summary>
    public long? StartMs => UtcMs - (UptimeS * 1000);
}
