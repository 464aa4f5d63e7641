namespace Gait.Data.Storage.Provenance;

/// <summary>Keeps records that may be someone else's out of a home. They are set aside until a person decides.</summary>
internal sealed record Quarantine(
    string Home, string Stream, string Epoch, string Kind, long FoundMs, string? OtherHome = null,
    long SureTo = long.MaxValue, long DoubtedTo = 0, long? OwnFromMs = null, long? OwnToMs = null)
{
    public const string SecondGateway = "second-gateway";
    public const string Copied = "copied-state";
    public const string Moved = "moved-board";

    public Quarantine(StreamKey key, string kind, long foundMs)
        : this(key.Home, key.Stream, key.Epoch, kind, foundMs)
    {
    }

    public StreamKey Key => new(Home, Stream, Epoch);

    public string Reason => Kind switch
    {
        SecondGateway => $"Epoch {Epoch} is a second gateway under this home's name.",
        Copied => $"Two gateways run on copies of one state (epoch {Epoch}), so their records cannot be told apart.",
        _ => $"The board measured it in {OtherHome ?? "another home"} (epoch {Epoch}), before it was given this home's settings.",
    };

    /// <summary>
    /// A new one covers its whole stream. A stored one may cover the records up to SureTo, and those up to DoubtedTo that are not
    /// dated from OwnFromMs to OwnToMs, when the board was known to be in this home.
    /// </summary>
    public bool Covers(long seq, long? utcMs) => seq <= SureTo || (seq <= DoubtedTo && !(utcMs >= OwnFromMs && utcMs <= OwnToMs));
}
