namespace Gait.Data.Storage;

/// <summary>How far the search for a stream's missing records has come.</summary>
internal sealed record StreamState
{
    public required string Home { get; init; }

    public required string Stream { get; init; }

    public required string Epoch { get; init; }

    public StreamKey Key => new(Home, Stream, Epoch);

    /// <summary>The gateway's name for its epoch, which differs after a restore.</summary>
    public required string Origin { get; init; }

    /// <summary>The highest seq that the gateway is known to have sent.</summary>
    public long SentTo { get; init; }

    /// <summary>Every record up to here is stored, set aside, lost or erased.</summary>
    public long SettledTo { get; init; }

    /// <summary>The highest seq that the gateway is known to have made.</summary>
    public long MadeTo { get; init; }

    /// <summary>What the gateway has said that it does not hold; it may be empty.</summary>
    public SeqRange Gone => new(GoneFrom, GoneTo);

    public long GoneFrom { get; init; }

    public long GoneTo { get; init; }

    /// <summary>When to ask next; null while nothing is missing.</summary>
    public long? AskMs { get; init; }

    /// <summary>Requests since the first gap last moved.</summary>
    public int Asks { get; init; }

    /// <summary>How many of them the gateway said it was serving.</summary>
    public int Answers { get; init; }

    /// <summary>The id of the request that awaits its reply.</summary>
    public long? AskedId { get; init; }

    /// <summary>The last request's range.</summary>
    public SeqRange Asked => new(AskedFrom ?? 1, AskedTo ?? 0);

    public long? AskedFrom { get; init; }

    public long? AskedTo { get; init; }

    /// <summary><see cref="SentTo"/> as of the last request.</summary>
    public long AskedSent { get; init; }
}
