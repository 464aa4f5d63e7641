using Gait.Data.Storage.Engines;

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
        UPDATE streams SET settled_to = sent_to, look_ms = NULL, ask_ms = NULL, asks = 0, answers = 0, gone_to = 0
        WHERE (home, stream, epoch) IN (
            SELECT home, stream, epoch FROM streams s
            WHERE stream = $1 AND look_ms = 0 AND sent_to - settled_to = {StoredBeyondSettled(stream)} {session.SkipLocked})
        """,
        stream);

    /// <summary>The highest seq known to have been made, for each of these homes' streams.</summary>
    public static Dictionary<StreamKey, long> MadeTo(Session session, IReadOnlyCollection<string> homes) => session
        .ReadAmong<(string Home, string Stream, string Epoch, long MadeTo)>(
            "SELECT home, stream, epoch, made_to FROM streams WHERE home {keys}", homes)
        .ToDictionary(row => new StreamKey(row.Home, row.Stream, row.Epoch), row => row.MadeTo);

    public static (long SettledTo, long MadeTo) EndsOf(Session session, StreamKey key) =>
        session.Read<(long, long)>($"SELECT settled_to, made_to FROM streams WHERE {OfKey}", Values(key)).FirstOrDefault();

    /// <summary>
    /// Takes the streams that have news or a request to make, for the rest of the transaction. A time beyond
    /// <paramref name="latestMs"/> was set by a clock that was wrong, and counts as due.
    /// </summary>
    public static List<StreamState> TakeDue(Session session, long nowMs, long latestMs, int limit) =>
    [
        .. session.Read<StreamState>(
            $"""
            SELECT home, stream, epoch, coalesce(origin, epoch) AS origin, made_to, sent_to, settled_to, gone_from, gone_to,
                   CASE WHEN ask_ms <= $2 THEN ask_ms END AS ask_ms, asks, answers, asked_id, asked_from, asked_to, asked_sent
            FROM streams WHERE look_ms <= $1 OR look_ms > $2 ORDER BY coalesce(streams.ask_ms, $1) LIMIT $3 {session.SkipLocked}
            """,
            nowMs,
            latestMs,
            limit),
    ];

    /// <summary>What is neither stored, set aside nor given up. <paramref name="origin"/> is the gateway's name for the epoch.</summary>
    public static List<SeqRange> OpenGaps(Session session, StreamKey key, string origin, long after, long to)
    {
        List<SeqRange> gaps =
        [
            .. session.Read<SeqRange>(
                $"""
                SELECT previous + 1 AS "from", seq - 1 AS "to" FROM (
                    SELECT seq, lag(seq, 1, $4) OVER (ORDER BY seq) AS previous FROM (
                        SELECT seq FROM {StreamKey.TableOf(key.Stream)} WHERE home = $1 AND epoch = $3 AND seq > $4 AND seq <= $5
                        UNION ALL SELECT seq FROM rejected WHERE home = $1 AND stream = $2 AND epoch = $6 AND seq > $4 AND seq <= $5
                        UNION ALL SELECT $5 + 1) AS stored) AS neighbours
                WHERE seq > previous + 1 ORDER BY seq
                """,
                [.. Values(key), after, to, origin]),
        ];
        return gaps.Count == 0
            ? gaps
            : session.Read<(long From, long To)>(
                $"SELECT from_seq, to_seq FROM lost WHERE {OfKey} AND to_seq > $4", [.. Values(key), after])
                .Aggregate(gaps, (open, lost) => [.. open.SelectMany(gap => gap.Without(new SeqRange(lost.From, lost.To)))]);
    }

    public static void Save(Session session, StreamState state) => session.Execute(
        $"""
        UPDATE streams SET settled_to = $4, look_ms = $5, ask_ms = $5, asks = $6, answers = $7, asked_id = $8, asked_from = $9,
            asked_to = $10, asked_sent = $11, gone_to = 0
        WHERE {OfKey}
        """,
        [
            .. Values(state.Key), state.SettledTo, state.AskMs, state.Asks, state.Answers, state.AskedId, state.Asked.From, state.Asked.To,
            state.AskedSent,
        ]);

    /// <summary>
    /// Takes in the reply to a request, if it is one. Of its range, the gateway holds nothing before <paramref name="heldFrom"/>.
    /// </summary>
    public static void NoteReply(Session session, string home, long id, long heldFrom) => session.Execute(
        """
        UPDATE streams SET gone_from = coalesce(asked_from, 1), gone_to = CASE WHEN $3 > asked_to THEN asked_to ELSE $3 - 1 END,
            answers = answers + 1, asked_id = NULL, look_ms = 0
        WHERE home = $1 AND asked_id = $2
        """,
        home,
        id,
        heldFrom);

    public static void GiveUp(Session session, StreamKey key, SeqRange gap) => session.Execute(
        "INSERT INTO lost (home, stream, epoch, from_seq, to_seq) VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING",
        [.. Values(key), gap.From, gap.To]);

    private static object?[] Values(StreamKey key) => [key.Home, key.Stream, key.Epoch];
}
