using System.Data.Common;
using Gait.Data.Storage.Engines;
using Gait.Model.Messages;

namespace Gait.Data.Storage;

/// <summary>
/// What each gateway has sent, against what is stored. It lives in the database because collectors that share a subscription
/// each see only some of a home's messages.
/// </summary>
internal static class StreamTable
{
    private const string OfKey = "home = $1 AND stream = $2 AND epoch = $3";

    public static int Note(Session session, StreamMarks marks) => session.ExecuteRows(
        """
        INSERT INTO streams (home, stream, epoch, made_to, sent_to) {rows}
        ON CONFLICT (home, stream, epoch) DO UPDATE SET
            made_to = CASE WHEN excluded.made_to > streams.made_to THEN excluded.made_to ELSE streams.made_to END,
            sent_to = CASE WHEN excluded.sent_to > streams.sent_to THEN excluded.sent_to ELSE streams.sent_to END,
            look_ms = 0
        """,
        new Rows<(StreamKey Key, long MadeTo, long SentTo)>(marks.InOrder())
            .Text(mark => mark.Key.Home)
            .Text(mark => mark.Key.Stream)
            .Text(mark => mark.Key.Epoch)
            .Number(mark => mark.MadeTo)
            .Number(mark => mark.SentTo));

    /// <summary>A subquery that counts the stored records beyond the settled part of the stream called s.</summary>
    public static string StoredBeyondSettled(string stream) =>
        $"""
        (SELECT count(*) FROM {StreamKey.TableOf(stream)} r
         WHERE r.home = s.home AND r.epoch = s.epoch AND r.seq > s.settled_to AND r.seq <= s.sent_to)
        """;

    /// <summary>Settles, in one statement, the usual case: streams that have news and no gap.</summary>
    public static void SettleComplete(Session session, string stream) => session.Execute(
        $"""
        UPDATE streams SET settled_to = sent_to, look_ms = NULL, ask_ms = NULL, asks = 0, answers = 0, id_step = 0, gone_to = 0
        WHERE (home, stream, epoch) IN (
            SELECT home, stream, epoch FROM streams s
            WHERE stream = $1 AND look_ms = 0 AND sent_to - settled_to = {StoredBeyondSettled(stream)} {session.SkipLocked})
        """,
        stream);

    /// <summary>The highest seq known to have been made, for each of these homes' streams.</summary>
    public static Dictionary<StreamKey, long> MadeTo(Session session, IReadOnlyCollection<string> homes) => session
        .QueryAmong("SELECT home, stream, epoch, made_to FROM streams WHERE home {keys}", row => (row.StreamKey(), row.GetInt64(3)), homes)
        .ToDictionary();

    public static (long SettledTo, long MadeTo) EndsOf(Session session, StreamKey key) => session
        .Query($"SELECT settled_to, made_to FROM streams WHERE {OfKey}", row => (row.GetInt64(0), row.GetInt64(1)), Values(key))
        .FirstOrDefault();

    /// <summary>
    /// Takes the streams that have news or a request to make, for the rest of the transaction. A time beyond
    /// <paramref name="latestMs"/> was set by a clock that was wrong, and counts as due.
    /// </summary>
    public static List<StreamState> TakeDue(Session session, long nowMs, long latestMs, int limit) =>
    [
        .. session.Query(
            $"""
            SELECT home, stream, epoch, coalesce(origin, epoch), sent_to, settled_to, gone_from, gone_to, ask_ms, asks, answers, asked_id,
                   asked_from, asked_to, asked_sent, id_step, made_to
            FROM streams WHERE look_ms <= $1 OR look_ms > $2 ORDER BY coalesce(ask_ms, $1) LIMIT $3 {session.SkipLocked}
            """,
            row => new StreamState(row.StreamKey(), row.GetString(3), row.GetInt64(4), row.GetInt64(5))
            {
                Gone = new Gap(row.GetInt64(6), row.GetInt64(7)),
                AskMs = row.NumberOrNull(8) > latestMs ? null : row.NumberOrNull(8),
                Asks = row.GetInt32(9),
                Answers = row.GetInt32(10),
                AskedId = row.NumberOrNull(11),
                Asked = new Gap(row.NumberOrNull(12) ?? 1, row.NumberOrNull(13) ?? 0),
                AskedSent = row.NumberOrNull(14) ?? 0,
                IdStep = row.GetInt32(15),
                MadeTo = row.GetInt64(16),
            },
            nowMs,
            latestMs,
            limit),
    ];

    /// <summary>What is neither stored, set aside nor given up. <paramref name="origin"/> is the gateway's name for the epoch.</summary>
    public static List<Gap> OpenGaps(Session session, StreamKey key, string origin, long after, long to)
    {
        List<Gap> gaps =
        [
            .. session.Query(
                $"""
                SELECT previous + 1, seq - 1 FROM (
                    SELECT seq, lag(seq, 1, $4) OVER (ORDER BY seq) AS previous FROM (
                        SELECT seq FROM {StreamKey.TableOf(key.Stream)} WHERE home = $1 AND epoch = $3 AND seq > $4 AND seq <= $5
                        UNION ALL SELECT seq FROM rejected WHERE home = $1 AND stream = $2 AND epoch = $6 AND seq > $4 AND seq <= $5
                        UNION ALL SELECT $5 + 1) AS stored) AS neighbours
                WHERE seq > previous + 1 ORDER BY seq
                """,
                ReadGap,
                [.. Values(key), after, to, origin]),
        ];
        return gaps.Count == 0
            ? gaps
            : session.Query($"SELECT from_seq, to_seq FROM lost WHERE {OfKey} AND to_seq > $4", ReadGap, [.. Values(key), after])
                .Aggregate(gaps, (open, lost) => [.. open.SelectMany(gap => gap.Without(lost))]);
    }

    public static void Save(Session session, StreamState state) => session.Execute(
        $"""
        UPDATE streams SET settled_to = $4, look_ms = $5, ask_ms = $5, asks = $6, answers = $7, asked_id = $8, asked_from = $9,
            asked_to = $10, asked_sent = $11, id_step = $12, gone_to = 0
        WHERE {OfKey}
        """,
        [
            .. Values(state.Key), state.SettledTo, state.AskMs, state.Asks, state.Answers, state.AskedId, state.Asked.From, state.Asked.To,
            state.AskedSent, state.IdStep,
        ]);

    /// <summary>Takes in the reply to a request, if it is one. Of its range, the gateway holds nothing before <paramref name="heldFrom"/>.</summary>
    public static void NoteReply(Session session, string home, long id, long heldFrom) => session.Execute(
        """
        UPDATE streams SET gone_from = coalesce(asked_from, 1), gone_to = CASE WHEN $3 > asked_to THEN asked_to ELSE $3 - 1 END,
            answers = answers + 1, asked_id = NULL, look_ms = 0
        WHERE home = $1 AND asked_id = $2
        """,
        home,
        id,
        heldFrom);

    /// <summary>The gateway took a new id for an old one. The next is higher and goes at once, until there is none higher.</summary>
    public static void NoteRepeat(Session session, string home, long id) => session.Execute(
        """
        UPDATE streams SET id_step = CASE WHEN id_step < $3 THEN id_step + 1 ELSE 0 END,
            ask_ms = CASE WHEN id_step < $3 THEN 0 ELSE ask_ms END, look_ms = 0
        WHERE home = $1 AND asked_id = $2
        """,
        home,
        id,
        CommandIds.HighestStep);

    public static void GiveUp(Session session, StreamKey key, Gap gap) => session.Execute(
        "INSERT INTO lost (home, stream, epoch, from_seq, to_seq) VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING",
        [.. Values(key), gap.From, gap.To]);

    private static Gap ReadGap(DbDataReader row) => new(row.GetInt64(0), row.GetInt64(1));

    private static object?[] Values(StreamKey key) => [key.Home, key.Stream, key.Epoch];
}
