namespace Gait.Data.Storage;

/// <summary>How far the search for a stream's missing records has come.</summary>
/// <param name="Key">The stream.</param>
/// <param name="Origin">The gateway's name for its epoch, which differs after a restore.</param>
/// <param name="SentTo">The highest seq that the gateway is known to have sent.</param>
/// <param name="SettledTo">Every record up to here is stored, set aside, lost or erased.</param>
internal sealed record StreamState(StreamKey Key, string Origin, long SentTo, long SettledTo)
{
    /// <summary>The highest seq that the gateway is known to have made.</summary>
    public long MadeTo { get; init; }

    /// <summary>What the gateway has said that it does not hold; it may be empty.</summary>
    public Gap Gone { get; init; }

    /// <summary>When to ask next; null while nothing is missing.</summary>
    public long? AskMs { get; init; }

    /// <summary>Requests since the first gap last moved.</summary>
    public int Asks { get; init; }

    /// <summary>How many of them the gateway said it was serving.</summary>
    public int Answers { get; init; }

    /// <summary>The id of the request that awaits its reply.</summary>
    public long? AskedId { get; init; }

    /// <summary>The last request's range.</summary>
    public Gap Asked { get; init; }

    /// <summary><see cref="SentTo"/> as of the last request.</summary>
    public long AskedSent { get; init; }

    /// <summary>How far ids must be raised for this gateway to take them.</summary>
    public int IdStep { get; init; }
}
