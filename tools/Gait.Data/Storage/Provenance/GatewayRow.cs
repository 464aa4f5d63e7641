namespace Gait.Data.Storage.Provenance;

/// <summary>What the last health report of one epoch said, and what the reports so far have shown.</summary>
internal sealed record GatewayRow
{
    public required string Home { get; init; }

    public required string Epoch { get; init; }

    /// <summary>
    /// The home's count of changes of epoch, when this one was first heard. Of two that run at once, the lower is the home's own.
    /// </summary>
    public long FirstTurn { get; init; }

    /// <summary>The same count when it was last heard. The highest is the home's present gateway.</summary>
    public long Turn { get; init; }

    /// <summary>How often one run of it has been heard again after another epoch.</summary>
    public long Returns { get; init; }

    /// <summary>Null before the first report.</summary>
    public long? Boot { get; init; }

    public long UptimeS { get; init; }

    /// <summary>By the gateway's clock.</summary>
    public long? TimeMs { get; init; }

    /// <summary>By the collector's clock.</summary>
    public long HeardMs { get; init; }

    /// <summary>With <see cref="PriorStartMs"/>, the run before this one.</summary>
    public long? PriorBoot { get; init; }

    public long? PriorStartMs { get; init; }

    public long NextSeq { get; init; }

    /// <summary>Walks that waited in memory.</summary>
    public long Waiting { get; init; }

    /// <summary>The gateway's own count of walks that its flash never took.</summary>
    public long Unstored { get; init; }

    /// <summary>All lost walks that no gap shows: those that the flash never took, and those whose seq was used again.</summary>
    public long NeverStored { get; init; }

    /// <summary>The next walk's seq when the two clocks last agreed.</summary>
    public long? TrustedSeq { get; init; }

    public long? TrustedMs { get; init; }

    /// <summary>How far the gateway's clock is known to be ahead of the collector's; null while it is not known to be wrong.</summary>
    public long? SkewMs { get; init; }

    public long? StartMs => TimeMs - (UptimeS * 1000);

    /// <summary>The walk came after a report whose time was right, and is dated before it.</summary>
    public bool ShowsMisdated(long seq, long? utcMs) => Waiting == 0 && seq >= TrustedSeq && utcMs < TrustedMs - FutureTimes.ToleranceMs;
}
