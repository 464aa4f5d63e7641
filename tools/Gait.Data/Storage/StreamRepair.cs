using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage;

/// <summary>The rare changes to a stream's account that do not simply move it forward.</summary>
internal static class StreamRepair
{
    private const string OfKey = "home = $1 AND stream = $2 AND epoch = $3";
    private const string Afresh = "look_ms = 0, ask_ms = NULL, asked_id = NULL, gone_to = 0";

    /// <summary>
    /// Has the stream begin at that seq, or reach back to it. <paramref name="origin"/> is the gateway's name for its epoch.
    /// </summary>
    public static void BeginAt(Session session, StreamKey key, string origin, long fromSeq) => session.Execute(
        $"""
        INSERT INTO streams (home, stream, epoch, origin, made_to, sent_to, settled_to) VALUES ($1, $2, $3, $4, $5, $5, $5)
        ON CONFLICT (home, stream, epoch) DO UPDATE SET settled_to = $5, {Afresh}
        """,
        key.Home, key.Stream, key.Epoch, origin, fromSeq - 1);

    /// <summary>Nothing up to that seq is this home's to miss.</summary>
    public static void SkipTo(Session session, StreamKey key, long toSeq)
    {
        session.Execute(
            $"""
            INSERT INTO streams (home, stream, epoch, made_to, sent_to, settled_to) VALUES ($1, $2, $3, $4, $4, $4)
            ON CONFLICT (home, stream, epoch) DO UPDATE SET settled_to = $4, {Afresh} WHERE streams.settled_to < $4
            """,
            key.Home, key.Stream, key.Epoch, toSeq);
        session.Execute($"DELETE FROM lost WHERE {OfKey} AND to_seq <= $4", key.Home, key.Stream, key.Epoch, toSeq);
    }

    /// <summary>Gives up all that the stream lacks from that seq on, its backlog included.</summary>
    public static void Close(Session session, StreamKey key, string origin, long fromSeq)
    {
        object[] values = [key.Home, key.Stream, key.Epoch];
        (long settledTo, long madeTo) = StreamTable.EndsOf(session, key);
        foreach (SeqRange gap in StreamTable.OpenGaps(session, key, origin, Math.Max(settledTo, fromSeq - 1), madeTo))
        {
            StreamTable.GiveUp(session, key, gap);
        }

        session.Execute($"UPDATE streams SET sent_to = made_to, {Afresh} WHERE {OfKey}", values);
    }

    /// <summary>Forgets all beyond the last record that the gateway has really made.</summary>
    public static void Rewind(Session session, StreamKey key, long madeTo)
    {
        object[] values = [key.Home, key.Stream, key.Epoch, madeTo];

        // A range that was called gone before it was all made is sought again from its start.
        long soundTo =
            Math.Min(madeTo, session.Number($"SELECT min(from_seq) - 1 FROM lost WHERE {OfKey} AND to_seq > $4", values) ?? madeTo);
        session.Execute($"DELETE FROM lost WHERE {OfKey} AND to_seq > $4", values);
        session.Execute(
            $"""
            UPDATE streams SET made_to = $4, sent_to = CASE WHEN sent_to > $4 THEN $4 ELSE sent_to END,
                settled_to = CASE WHEN settled_to > $5 THEN $5 ELSE settled_to END, {Afresh}
            WHERE {OfKey}
            """,
            [.. values, soundTo]);
    }

    /// <summary>Seeks again what was given up, because the gateway that called it gone may not have been the one that holds it.</summary>
    public static void Reopen(Session session, StreamKey key)
    {
        object[] values = [key.Home, key.Stream, key.Epoch];
        long? fromSeq = session.Number($"SELECT min(from_seq) FROM lost WHERE {OfKey}", values);
        session.Execute($"DELETE FROM lost WHERE {OfKey}", values);
        session.Execute(
            $"UPDATE streams SET settled_to = CASE WHEN settled_to > $4 THEN $4 ELSE settled_to END, {Afresh} WHERE {OfKey}",
            [.. values, (fromSeq ?? long.MaxValue) - 1]);
    }

    /// <summary>Settles an epoch's streams up to their first gaps, so that set-aside records are not missed once they have gone.</summary>
    public static void Settle(Session session, string home, string origin)
    {
        var streams = session.Read<(string Stream, string Epoch, long SettledTo, long SentTo)>(
            "SELECT stream, epoch, settled_to, sent_to FROM streams "
            + "WHERE home = $1 AND coalesce(origin, epoch) = $2 AND settled_to < sent_to",
            home,
            origin).ToList();
        foreach ((string stream, string epoch, long settledTo, long sentTo) in streams)
        {
            var key = new StreamKey(home, stream, epoch);
            long soundTo = StreamTable.OpenGaps(session, key, origin, settledTo, sentTo) is [var first, ..] ? first.From - 1 : sentTo;
            session.Execute($"UPDATE streams SET settled_to = $4, {Afresh} WHERE {OfKey}", key.Home, key.Stream, key.Epoch, soundTo);
        }
    }

    /// <summary>Counts a record that was asked for as settled, though it is erased or an earlier generation has it.</summary>
    public static void PassOver(Session session, StreamKey key, long seq) => session.Execute(
        $"""
        UPDATE streams SET settled_to = $4, look_ms = 0, ask_ms = NULL
        WHERE {OfKey} AND settled_to = $4 - 1 AND $4 BETWEEN asked_from AND asked_to
        """,
        key.Home, key.Stream, key.Epoch, seq);
}
