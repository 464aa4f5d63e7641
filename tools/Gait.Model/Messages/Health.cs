namespace Gait.Model.Messages;

/// <summary>A message on the health topic; docs/mqtt.md explains each field. A missing counter is 0.</summary>
internal sealed record Health(string Epoch)
{
    public long? UtcMs { get; init; }

    public string? Version { get; init; }

    public long Boot { get; init; }

    public long UptimeS { get; init; }

    public string? Reset { get; init; }

    public long? FreeBytes { get; init; }

    /// <summary>The checksum of all settings.</summary>
    public string? Settings { get; init; }

    /// <summary>The checksum of the line's sensors, positions and model.</summary>
    public string? Line { get; init; }

    /// <summary>"unset", "synced" or "stale".</summary>
    public string? ClockState { get; init; }

    public long? ClockStepAgeS { get; init; }

    public long? ClockMaxDriftMs { get; init; }

    public long Connects { get; init; }

    public string? LastFault { get; init; }

    public StreamHealth Walks { get; init; }

    /// <summary>Walks that wait in memory, because the flash will not take them.</summary>
    public long WaitingWalks { get; init; }

    /// <summary>Walks of this epoch that the flash never took; null from firmware that does not count them apart.</summary>
    public long? UnstoredWalks { get; init; }

    public FormerJournal? Former { get; init; }

    public long PartialWalks { get; init; }

    public long OutOfRangeWalks { get; init; }

    public DirectionHealth Forward { get; init; }

    public DirectionHealth Return { get; init; }

    public StreamHealth Events { get; init; }

    public long FlashUsedBytes { get; init; }

    public long FlashDamaged { get; init; }

    public long FlashErrors { get; init; }

    public long RadioFrames { get; init; }

    public long RadioRejected { get; init; }

    public long RadioUnknown { get; init; }

    public long? RadioAgeS { get; init; }

    /// <summary>The copies in a burst of the line's sensors, as far as learned; null before the first.</summary>
    public long? RadioCopies { get; init; }

    /// <summary>Seconds since each sensor was last heard; null if not since boot.</summary>
    public IReadOnlyDictionary<string, long?> SensorAgesS { get; init; } = new Dictionary<string, long?>();

    /// <summary>The pins whose sensors see motion, or are open.</summary>
    public IReadOnlyList<int> PinsOn { get; init; } = [];

    /// <summary>Null from a gateway without the loader.</summary>
    public UpdateState? Update { get; init; }

    public IReadOnlyList<Alert> Alerts { get; init; } = [];
}
