using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;

namespace Gait.Server.Collecting.Reviewing;

/// <summary>A health report, beside the one before it from the same epoch.</summary>
/// <param name="Message">What brought it.</param>
/// <param name="Health">The report.</param>
/// <param name="Last">Its <see cref="GatewayRow.Boot"/> is null when there was none.</param>
internal sealed record ReportPair(Incoming Message, HealthFacts Health, GatewayRow Last)
{
    /// <summary>Reports that several collectors store out of order are not further apart than this.</summary>
    private const long StragglesMs = 15 * 60_000;

    /// <summary>More than the gateway's clock drifts between two reports, and less than any step that matters.</summary>
    private const long StepMs = 2 * 60_000;

    public string Home => Last.Home;

    public long NowMs => Message.ReceivedMs;

    public StreamKey Walks => new(Home, StreamKey.Walks, Health.Epoch);

    public bool IsFirst => Last.Boot is null;

    /// <summary>Both come from one boot.</summary>
    public bool IsSameRun => Health.Boot == Last.Boot && Health.UptimeS >= Last.UptimeS && !HasGoneBack;

    /// <summary>It is later than the last and has a lower seq, which only a restored state explains.</summary>
    public bool HasGoneBack => Health.Boot > 0 && Health.Walks.Next < Last.NextSeq && Health.UtcMs > Last.TimeMs;

    public bool HasStepped => IsSameRun && Health.Boot > 0 && Health.StartMs - Last.StartMs is < -StepMs or > StepMs;

    /// <summary>The very report that was seen last.</summary>
    public bool IsRepeat => IsSameRun && Health.UptimeS == Last.UptimeS && Health.UtcMs == Last.TimeMs;

    /// <summary>It was overtaken by the last one, and says nothing about the present.</summary>
    public bool IsStraggler =>
        (Health.Boot < Last.Boot || (Health.Boot == Last.Boot && Health.UptimeS <= Last.UptimeS)) && IsOlderThan(Last);

    public bool IsOlderThan(GatewayRow other) =>
        Health.UtcMs < other.TimeMs && other.TimeMs < NowMs + FutureTimes.ToleranceMs && Math.Abs(NowMs - other.HeardMs) < StragglesMs;
}
