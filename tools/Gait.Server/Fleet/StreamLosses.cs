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
        var open = session.Read<OpenStream>(
            $"""
            SELECT home, epoch, coalesce(origin, epoch) AS origin, settled_to, sent_to, made_to,
                   {StreamTable.StoredBeyondSettled(stream)} AS stored,
                   EXISTS (SELECT 1 FROM holds h WHERE h.home = s.home AND h.stream = s.stream AND h.epoch = coalesce(s.origin, s.epoch))
                       AS is_held,
                   EXISTS (SELECT 1 FROM rejected r WHERE r.home = s.home AND r.stream = s.stream)
                       OR EXISTS (SELECT 1 FROM lost l WHERE l.home = s.home AND l.stream = s.stream AND l.to_seq > s.settled_to)
                       AS has_other_fates
            FROM streams s WHERE stream = $1 AND settled_to < made_to
            """,
            stream).ToList();
        _open = open.ToLookup(row => row.Home, row =>
        {
            long missing = row.HasOtherFates
                ? StreamTable.OpenGaps(session, new(row.Home, stream, row.Epoch), row.Origin, row.SettledTo, row.SentTo)
                    .Sum(gap => gap.Count)
                : Math.Max(0, row.SentTo - row.SettledTo - row.Stored);
            return (row.Origin, row.IsHeld, row.MadeTo - Math.Max(row.SettledTo, row.SentTo), missing);
        });

        // A record that was given up can still arrive, from the queue of a collector that was down.
        _givenUp = session
            .Read<(string Home, long Count)>(
                $"""
                SELECT home, to_seq - from_seq + 1 - (
                    SELECT count(*) FROM {StreamKey.TableOf(stream)} r
                    WHERE r.home = l.home AND r.epoch = l.epoch AND r.seq BETWEEN l.from_seq AND l.to_seq)
                FROM lost l WHERE stream = $1
                """,
                stream)
            .ToLookup(row => row.Home, row => row.Count);
    }

    /// <summary>
    /// What an epoch never sent that is neither <paramref name="currentEpoch"/> nor quarantined went with the flash that held it.
    /// </summary>
    public StreamLoss Of(string home, string? currentEpoch) => _open[home]
        .Select(row => row.Origin == currentEpoch || row.IsHeld
            ? new StreamLoss(row.Unsent, row.Missing, 0)
            : new StreamLoss(0, row.Missing, row.Unsent))
        .Aggregate(new StreamLoss(0, 0, _givenUp[home].Sum()), (sum, next) => sum + next);

    private sealed record OpenStream(
        string Home, string Epoch, string Origin, long SettledTo, long SentTo, long MadeTo, long Stored, bool IsHeld, bool HasOtherFates);
}
