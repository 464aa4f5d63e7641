using Gait.Data.Storage;
using Gait.Data.Storage.Engines;

namespace Gait.Server.Fleet;

/// <summary>Counts, for each home, the records of one stream that are not stored. It reads only the unsettled ends.</summary>
internal sealed class StreamLosses
{
    private readonly ILookup<string, (string Origin, bool IsHeld, long Unsent, long Missing)> _open;
    private readonly ILookup<string, long> _givenUp;

    public StreamLosses(Session session, string stream)
    {
        var open = session.Query(
            $"""
            SELECT home, stream, epoch, coalesce(origin, epoch), settled_to, sent_to, made_to, {StreamTable.StoredBeyondSettled(stream)},
                   EXISTS (SELECT 1 FROM holds h WHERE h.home = s.home AND h.stream = s.stream AND h.epoch = coalesce(s.origin, s.epoch)),
                   EXISTS (SELECT 1 FROM rejected r WHERE r.home = s.home AND r.stream = s.stream)
                       OR EXISTS (SELECT 1 FROM lost l WHERE l.home = s.home AND l.stream = s.stream AND l.to_seq > s.settled_to)
            FROM streams s WHERE stream = $1 AND settled_to < made_to
            """,
            row => (
                State: new StreamState(row.StreamKey(), row.GetString(3), row.GetInt64(5), row.GetInt64(4)),
                MadeTo: row.GetInt64(6), Stored: row.GetInt64(7), IsHeld: row.GetBoolean(8), HasOtherFates: row.GetBoolean(9)),
            stream).ToList();
        _open = open.ToLookup(row => row.State.Key.Home, row =>
        {
            (StreamKey key, string origin, long sentTo, long settledTo) = row.State;
            long missing = row.HasOtherFates
                ? StreamTable.OpenGaps(session, key, origin, settledTo, sentTo).Sum(gap => gap.Count)
                : Math.Max(0, sentTo - settledTo - row.Stored);
            return (origin, row.IsHeld, row.MadeTo - Math.Max(settledTo, sentTo), missing);
        });

        // A record that was given up can still arrive, from the queue of a collector that was down.
        _givenUp = session
            .Query(
                $"""
                SELECT home, to_seq - from_seq + 1 - (
                    SELECT count(*) FROM {StreamKey.TableOf(stream)} r
                    WHERE r.home = l.home AND r.epoch = l.epoch AND r.seq BETWEEN l.from_seq AND l.to_seq)
                FROM lost l WHERE stream = $1
                """,
                row => (Home: row.GetString(0), Count: row.GetInt64(1)),
                stream)
            .ToLookup(row => row.Home, row => row.Count);
    }

    /// <summary>What an epoch never sent that is neither <paramref name="currentEpoch"/> nor on hold went with the flash that held it.</summary>
    public StreamLoss Of(string home, string? currentEpoch) => _open[home]
        .Select(row => row.Origin == currentEpoch || row.IsHeld
            ? new StreamLoss(row.Unsent, row.Missing, 0)
            : new StreamLoss(0, row.Missing, row.Unsent))
        .Aggregate(new StreamLoss(0, 0, _givenUp[home].Sum()), (sum, next) => sum + next);
}
