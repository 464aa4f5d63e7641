using System.Text;
using Gait.Data.Storage.Engines;
using Gait.Model.Messages;

namespace Gait.Data.Storage.Provenance;

internal static class RejectedTable
{
    public static void Insert(Session session, IReadOnlyList<SetAsideMessage> messages) => session.ExecuteRows(
        "INSERT INTO rejected (digest, home, topic, received_ms, reason, payload, stream, epoch, seq) {rows} ON CONFLICT DO NOTHING",
        new Rows<SetAsideMessage>(messages)
            .Text(message => message.Digest)
            .Text(message => message.Home)
            .Text(message => message.Topic)
            .Number(message => message.ReceivedMs)
            .Text(message => message.Reason)
            .Bytes(message => message.Payload.ToArray())
            .Text(message => message.Identity?.Key.Stream)
            .Text(message => message.Identity?.Key.Epoch)
            .Number(message => message.Identity?.Seq));

    /// <summary>Moves the stored records that a hold covers here, each as the message that brought it.</summary>
    /// <param name="session">The database.</param>
    /// <param name="hold">Names the stream as the gateway does.</param>
    /// <param name="storedEpoch">The epoch of one generation of that stream.</param>
    public static void Withdraw(Session session, Hold hold, string storedEpoch)
    {
        (string home, string stream, string epoch) = hold.Key;
        string table = StreamKey.TableOf(stream);
        string rest = stream == StreamKey.Walks
            ? """'"dir":' || direction || ',"v":' || speed_mm_s || ',"at":' || at_ms || ',"flags":' || flags"""
            : """'"flags":' || flags || ',"events":' || events""";
        var stored = session.Query(
            $"SELECT seq, time_ms, {rest} FROM {table} WHERE home = $1 AND epoch = $2",
            row => (Seq: row.GetInt64(0), UtcMs: row.NumberOrNull(1), Fields: row.GetString(2)),
            home,
            storedEpoch).Where(record => hold.Covers(record.Seq, record.UtcMs)).ToList();
        Insert(session, stored.ConvertAll(record =>
        {
            string time = record.UtcMs is { } utcMs ? $"{utcMs}" : "null";
            byte[] payload = Encoding.UTF8.GetBytes($$"""{"epoch":"{{epoch}}","seq":{{record.Seq}},"t":{{time}},{{record.Fields}}}""");
            return new SetAsideMessage(home, Topics.Of(home, stream), hold.FoundMs, hold.Reason, payload) { Identity = (hold.Key, record.Seq) };
        }));
        stored.ForEach(record => session.Execute($"DELETE FROM {table} WHERE home = $1 AND epoch = $2 AND seq = $3", home, storedEpoch, record.Seq));
    }

    /// <summary>A home's messages of one epoch, or those that name none. Each comes with its stored digest.</summary>
    public static List<(string Digest, SetAsideMessage Message)> Read(Session session, string home, string? epoch) =>
    [
        .. session.Query(
            """
            SELECT digest, topic, received_ms, reason, payload FROM rejected
            WHERE home = $1 AND coalesce(epoch, '') = $2 ORDER BY seq, received_ms
            """,
            row => (row.GetString(0), new SetAsideMessage(home, row.GetString(1), row.GetInt64(2), row.GetString(3), (byte[])row[4])),
            home,
            epoch ?? ""),
    ];

    public static void Delete(Session session, string digest) => session.Execute("DELETE FROM rejected WHERE digest = $1", digest);
}
