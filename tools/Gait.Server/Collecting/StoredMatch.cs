using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model.Records;

namespace Gait.Server.Collecting;

/// <summary>The stored record that has an arrival's identity.</summary>
/// <param name="Arrival">The arrival.</param>
/// <param name="IsSame">False means that the identity has been used twice.</param>
/// <param name="UtcMs">The stored time.</param>
/// <param name="Flags">The stored flags.</param>
internal sealed record StoredMatch(Arrival Arrival, bool IsSame, long? UtcMs, WalkFlag Flags)
{
    private const WalkFlag Doubtful = WalkFlag.ClockNotSynced;

    /// <summary>The matches of arrivals that are all walks, or all batches.</summary>
    public static List<StoredMatch> Of(Session session, IReadOnlyList<Arrival> arrivals) => arrivals[0].Walk is null
        ? BatchTable.ByIdentity(session, arrivals.Select(arrival => arrival.Batch!))
            .ConvertAll(found => Of(arrivals[found.Index], found.Value))
        : WalkTable.ByIdentity(session, arrivals.Select(arrival => (arrival.Key.Home, arrival.Walk!)))
            .ConvertAll(found => Of(arrivals[found.Index], found.Value));

    /// <summary>Takes over what a gateway has learned about a record's time since it first sent it.</summary>
    public void Correct(Session session)
    {
        if (!Arrival.Flags.HasFlag(Doubtful))
        {
            return;
        }

        bool redated = Arrival.UtcMs is not null && Arrival.UtcMs != UtcMs && !Arrival.Flags.HasFlag(WalkFlag.DatedAhead)
            && (!Flags.HasFlag(Doubtful) || Flags.HasFlag(WalkFlag.DatedAhead));
        if (redated || !Flags.HasFlag(Doubtful))
        {
            session.Execute(
                $"UPDATE {StreamKey.TableOf(Arrival.Key.Stream)} SET time_ms = $4, flags = $5 WHERE home = $1 AND epoch = $2 AND seq = $3",
                Arrival.Key.Home, Arrival.Key.Epoch, Arrival.Seq, redated ? Arrival.UtcMs : UtcMs,
                (int)(redated ? Arrival.Flags : Flags | Doubtful));
        }
    }

    // A flagged record may have been dated again, so its time says nothing about which one it is.
    private static StoredMatch Of(Arrival arrival, Walk stored)
    {
        Walk compared = (arrival.Flags | stored.Flags).HasFlag(Doubtful) ? stored with { UtcMs = null } : stored;
        return new StoredMatch(arrival, SameWalk.UnderOneIdentity(arrival.Walk!, compared), stored.UtcMs, stored.Flags);
    }

    // Times are compared first: a resent batch may name a sensor differently.
    private static StoredMatch Of(Arrival arrival, BatchRow stored)
    {
        bool same = stored.UtcMs - arrival.UtcMs is null or (> -SameWalk.WindowMs and < SameWalk.WindowMs)
            || ((arrival.Flags | (WalkFlag)stored.Flags).HasFlag(Doubtful) && stored.Events == arrival.Batch!.Events);
        return new StoredMatch(arrival, same, stored.UtcMs, (WalkFlag)stored.Flags);
    }
}
