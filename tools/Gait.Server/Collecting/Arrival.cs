using Gait.Data.Storage;
using Gait.Model.Records;

namespace Gait.Server.Collecting;

/// <summary>A walk or a batch on its way into the database. One of <paramref name="Walk"/> and <paramref name="Batch"/> is set.</summary>
/// <param name="Message">What brought it.</param>
/// <param name="Key">Its stream, as the gateway names it.</param>
/// <param name="Walk">The walk.</param>
/// <param name="Batch">The batch.</param>
internal sealed record Arrival(Incoming Message, StreamKey Key, Walk? Walk, BatchRow? Batch)
{
    public long Seq => Walk?.Seq ?? Batch!.Seq!.Value;

    public long? UtcMs => Walk is null ? Batch!.UtcMs : Walk.UtcMs;

    public WalkFlag Flags => Walk?.Flags ?? (WalkFlag)Batch!.Flags;

    /// <summary>Its time, unless that is flagged.</summary>
    public long? TrustedUtcMs => Flags.HasFlag(WalkFlag.ClockNotSynced) ? null : UtcMs;

    public static Arrival Of(Incoming message, Walk walk) =>
        new(message, new StreamKey(message.Home!, StreamKey.Walks, walk.Epoch), walk, null);

    public static Arrival? Of(Incoming message) => message.Content switch
    {
        Walk walk => Of(message, walk),
        BatchRow batch => new Arrival(message, new StreamKey(message.Home!, StreamKey.Events, batch.Epoch!), null, batch),
        _ => null,
    };

    public Arrival Flagged(WalkFlag more) => Walk is null
        ? this with { Batch = Batch! with { Flags = Batch.Flags | (int)more } }
        : this with { Walk = Walk with { Flags = Walk.Flags | more } };

    public Arrival InGeneration(int generation)
    {
        StreamKey key = Key.InGeneration(generation);
        return Walk is null
            ? this with { Key = key, Batch = Batch! with { Epoch = key.Epoch } }
            : this with { Key = key, Walk = Walk with { Epoch = key.Epoch } };
    }
}
