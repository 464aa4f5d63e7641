using System.Security.Cryptography;
using System.Text;
using Gait.Backend.Storage;
using Gait.Backend.Storage.Engines;
using Gait.Formats.Messages;
using Gait.Formats.Records;

namespace Gait.Backend.Collecting;

/// <summary>Writes a group of messages in one transaction. Writing the same group again changes nothing.</summary>
internal sealed class MessageStore
{
    private const int ListedProblems = 5;

    private readonly Session _session;
    private readonly IReadOnlyList<Incoming> _messages;
    private readonly List<Incoming> _setAside;
    private readonly StreamMarks _marks = new();
    private readonly StreamMarks _batchMarks;

    private MessageStore(Session session, IReadOnlyList<Incoming> messages, StreamMarks? postponed)
    {
        _batchMarks = postponed ?? _marks;
        _session = session;
        _messages = messages;
        _setAside = [.. messages.Where(message => message.Problem is not null)];
    }

    /// <summary>With <paramref name="postponed"/>, how far each stream of batches has come is left for the caller to write.</summary>
    public static StoreCounts Write(Session session, IReadOnlyList<Incoming> messages, Action<string> warn, StreamMarks? postponed = null)
    {
        var store = new MessageStore(session, messages, postponed);
        StoreCounts tally = session.InTransaction(store.WriteAll);
        foreach (Incoming message in store._setAside.Take(ListedProblems))
        {
            warn($"Set aside a message on {message.Topic}: {message.Problem}");
        }

        if (store._setAside.Count > ListedProblems)
        {
            warn($"Set aside {store._setAside.Count - ListedProblems} more. The table `rejected` has each with its reason.");
        }

        return tally;
    }

    private static string DigestOf(Incoming message) =>
        Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(message.Topic), 0, .. message.Payload.Span]));

    private StoreCounts WriteAll()
    {
        StoreCounts tally = WriteWalks() + WriteBatches();
        List<(Incoming Message, HealthFacts Content)> reports = Of<HealthFacts>();
        foreach ((Incoming message, HealthFacts health) in reports)
        {
            Mark(new StreamKey(message.Home!, StreamKey.Walks, health.Epoch), health.Walks);
            Mark(new StreamKey(message.Home!, StreamKey.Events, health.Epoch), health.Events);
        }

        StreamTable.Note(_session, _marks);
        LatestReports.WriteStatus(_session, Of<GatewayStatus>());
        LatestReports.WriteHealth(_session, reports);
        foreach ((Incoming message, Reply reply) in Of<Reply>())
        {
            if (reply is { Id: { } id } and ({ Ok: true } or { Gone: true }))
            {
                StreamTable.NoteReply(_session, message.Home!, id, reply.Gone ? long.MaxValue : reply.From ?? 1);
            }
        }

        WriteSetAside();
        return tally with { Messages = _messages.Count, SetAside = _setAside.Count };
    }

    /// <summary>By home, and within a home as they arrived: the order of the indexes, and the same for every collector.</summary>
    private List<(Incoming Message, T Content)> Of<T>() =>
    [
        .. _messages
            .Where(message => message.Content?.GetType() == typeof(T))
            .OrderBy(message => message.Home, StringComparer.Ordinal)
            .Select(message => (message, (T)message.Content!)),
    ];

    private StoreCounts WriteWalks()
    {
        List<(Incoming Message, Walk Content)> walks = Of<Walk>();
        List<(string Home, Walk Walk)> rows = [.. walks.Select(walk => (walk.Message.Home!, walk.Content))];
        rows.ForEach(row => _marks.Add(new StreamKey(row.Home, StreamKey.Walks, row.Walk.Epoch), row.Walk.Seq, row.Walk.Seq));
        int added = WalkTable.Insert(_session, rows);
        int clashes = added == rows.Count ? 0 : SetAsideClashes(
            "walk",
            WalkTable.ByIdentity(_session, rows)
                .Where(stored => !SameWalk.UnderOneIdentity(rows[stored.Index].Walk, stored.Value))
                .Select(stored => walks[stored.Index].Message));
        return new StoreCounts(Walks: added, Repeats: rows.Count - added - clashes);
    }

    private StoreCounts WriteBatches()
    {
        List<(Incoming Message, BatchRow Content)> batches = Of<BatchRow>();
        List<BatchRow> rows = [.. batches.Select(batch => batch.Content)];
        rows.ForEach(row => _batchMarks.Add(new StreamKey(row.Home, StreamKey.Events, row.Epoch!), row.Seq!.Value, row.Seq.Value));
        int added = BatchTable.Insert(_session, rows);

        // Only times are compared: a resent batch may name a sensor differently.
        int clashes = added == rows.Count ? 0 : SetAsideClashes(
            "batch",
            BatchTable.TimesByIdentity(_session, rows)
                .Where(stored => stored.Value - rows[stored.Index].UtcMs is <= -SameWalk.WindowMs or >= SameWalk.WindowMs)
                .Select(stored => batches[stored.Index].Message));
        return new StoreCounts(Batches: added, Repeats: rows.Count - added - clashes);
    }

    private int SetAsideClashes(string record, IEnumerable<Incoming> clashing)
    {
        int before = _setAside.Count;
        string problem = $"A different {record} is stored under this epoch and seq. Was the gateway's flash or state folder copied?";
        _setAside.AddRange(clashing.Select(message => message with { Problem = problem }));
        return _setAside.Count - before;
    }

    // What the gateway has made and no longer counts as backlog, it has sent. This shows a loss that no later record reveals.
    private void Mark(StreamKey key, StreamHealth stream)
    {
        if (stream.Next > 1)
        {
            _marks.Add(key, stream.Next - 1, Math.Max(0, stream.Next - 1 - stream.Backlog));
        }
    }

    private void WriteSetAside() => _session.ExecuteRows(
        "INSERT INTO rejected (digest, home, topic, received_ms, reason, payload) {rows} ON CONFLICT DO NOTHING",
        new Rows<Incoming>(_setAside)
            .Text(DigestOf)
            .Text(message => message.Home)
            .Text(message => message.Topic)
            .Number(message => message.ReceivedMs)
            .Text(message => message.Problem)
            .Bytes(message => message.Payload.ToArray()));
}
