namespace Gait.Data.Storage.Provenance;

/// <summary>Keeps records that may be someone else's out of a home. They are set aside until a person decides.</summary>
internal sealed record Hold(StreamKey Key, string Kind, long FoundMs)
{
    public const string SecondGateway = "second-gateway";
    public const string Copied = "copied-state";
    public const string Moved = "moved-board";

    /// <summary>The home that a moved board came from, where that is known.</summary>
    public string? OtherHome { get; init; }

    /// <summary>Every record up to here is held.</summary>
    public long SureTo { get; init; } = long.MaxValue;

    /// <summary>Further records up to here are held unless their time shows that they were made in this home.</summary>
    public long DoubtedTo { get; init; }

    public long? OwnFromMs { get; init; }

    public long? OwnToMs { get; init; }

    public string Reason => Kind switch
    {
        SecondGateway => $"Epoch {Key.Epoch} is a second gateway under this home's name.",
        Copied => $"Two gateways run on copies of one state (epoch {Key.Epoch}), so their records cannot be told apart.",
        _ => $"The board measured it in {OtherHome ?? "another home"} (epoch {Key.Epoch}), before it was given this home's settings.",
    };

    public bool Covers(long seq, long? utcMs) => seq <= SureTo || (seq <= DoubtedTo && !(utcMs >= OwnFromMs && utcMs <= OwnToMs));
}
