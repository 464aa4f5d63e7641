using System.Security.Cryptography;
using System.Text;
using Gait.Data.Storage.Engines;
using Gait.Model.Messages;

namespace Gait.Data.Storage.Provenance;

internal static class RejectedTable
{
    public static void Insert(Session session, IReadOnlyList<SetAsideMessage> messages) => session.ExecuteRows(
        """
        INSERT INTO rejected (digest, home, topic, received_ms, reason, payload, stream, epoch, seq, counted_bytes) {rows}
        ON CONFLICT DO NOTHING
        """,
        new Rows<SetAsideMessage>(messages)
            .Text(message => message.Digest)
            .Text(message => message.Home)
            .Text(message => message.Topic)
            .Number(message => message.ReceivedMs)
            .Text(message => message.Reason)
            .Bytes(message => message.Payload.ToArray())
            .Text(message => message.Identity?.Key.Stream)
            .Text(message => message.Identity?.Key.Epoch)
            .Number(message => message.Identity?.Seq)
            .Number(message => message.CountedBytes));

    /// <summary>What a home's messages count towards its limit. Those that name no home count together.</summary>
    public static long CountedBytes(Session session, string? home) => session.Number(
        $"SELECT sum(counted_bytes) FROM rejected WHERE {(home is null ? "home IS NULL" : "home = $1")} AND counted_bytes IS NOT NULL",
        home is null ? [] : [home]) ?? 0;

    /// <summary>Moves the stored records that a quarantine covers here, each as the message that brought it.</summary>
    /// <param name="session">The database.</param>
    /// <param name="quarantine">Names the stream as the gateway does.</param>
    /// <param name="storedEpoch">The epoch of one generation of that stream.</param>
    public static void Withdraw(Session session, Quarantine quarantine, string storedEpoch)
    {
        (string home, string stream, string epoch) = quarantine.Key;
        string table = StreamKey.TableOf(stream);
        string rest = stream == StreamKey.Walks
            ? """'"dir":' || direction || ',"v":' || speed_mm_s || ',"at":' || at_ms || ',"flags":' || flags"""
                + """ || coalesce(',"tag":"' || tag || '"', '')"""
            : """'"flags":' || flags || ',"events":' || events""";
        var stored = session.Read<(long Seq, long? UtcMs, string Fields)>(
            $"SELECT seq, time_ms, {rest} FROM {table} WHERE home = $1 AND epoch = $2",
            home,
            storedEpoch).Where(record => quarantine.Covers(record.Seq, record.UtcMs)).ToList();
        Insert(session, stored.ConvertAll(record =>
        {
            string time = record.UtcMs is { } utcMs ? $"{utcMs}" : "null";
            byte[] payload = Encoding.UTF8.GetBytes($$"""{"epoch":"{{epoch}}","seq":{{record.Seq}},"t":{{time}},{{record.Fields}}}""");
            return new SetAsideMessage(home, Topics.Of(home, stream), quarantine.FoundMs, quarantine.Reason, payload)
            {
                Identity = (quarantine.Key, record.Seq),
            };
        }));
        stored.ForEach(
            record => session.Execute($"DELETE FROM {table} WHERE home = $1 AND epoch = $2 AND seq = $3", home, storedEpoch, record.Seq));
    }

    /// <summary>A home's messages of one epoch, or those that name none. Each comes with its stored digest.</summary>
    public static List<(string Digest, SetAsideMessage Message)> Read(Session session, string home, string? epoch) =>
    [
        .. session.Read<(string Digest, string Topic, long ReceivedMs, string Reason, byte[] Payload)>(
            """
            SELECT digest, topic, received_ms, reason, payload FROM rejected
            WHERE home = $1 AND coalesce(epoch, '') = $2 ORDER BY seq, received_ms
            """,
            home,
            epoch ?? "").Select(row => (row.Digest, new SetAsideMessage(home, row.Topic, row.ReceivedMs, row.Reason, row.Payload))),
    ];

    public static void Delete(Session session, string digest) => session.Execute("DELETE FROM rejected WHERE digest = $1", digest);
}

/// <summary>A row of the table `rejected`.</summary>
internal sealed record SetAsideMessage(string? Home, string Topic, long ReceivedMs, string Reason, ReadOnlyMemory<byte> Payload)
{
    /// <summary>Which record it is, where that could be read. Such a record is not sought again.</summary>
    public (StreamKey Key, long Seq)? Identity { get; init; }

    /// <summary>What it counts towards its home's limit; null if it is kept whatever that limit.</summary>
    public long? CountedBytes { get; init; }

    public string Digest => Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(Topic), 0, .. Payload.Span]));
}
