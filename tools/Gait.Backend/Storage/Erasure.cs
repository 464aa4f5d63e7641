using Gait.Backend.Storage.Engines;
using Gait.Formats;

namespace Gait.Backend.Storage;

/// <summary>Removes all that is stored of one home.</summary>
internal static class Erasure
{
    private static readonly string[] OtherTables =
    [
        "batches", "streams", "lost", "status", "health", "line_history", "rejected", "imported",
        "import_alerts", "home_files", "retired", "watched", "alarms", "deliveries",
    ];

    /// <summary>Returns how many walks went.</summary>
    public static long Erase(Database database, string home, Action<string> warn)
    {
        Session session = database.Session;
        long walks = session.InTransaction(() =>
        {
            session.Lock(home);
            KeepFromReturning(session, home);
            long deleted = session.Execute("DELETE FROM walks WHERE home = $1", home);
            foreach (string table in OtherTables)
            {
                session.Execute($"DELETE FROM {table} WHERE home = $1", home);
            }

            return deleted;
        });
        try
        {
            session.Scrub();
        }
        catch (JobFailedException e)
        {
            warn($"The rows are deleted, but traces may remain in the file ({e.Message}). Run VACUUM on it when it is not in use.");
        }

        return walks;
    }

    // A gateway that is still running would show the erased records as a gap, and the collector would fetch them from its flash.
    private static void KeepFromReturning(Session session, string home)
    {
        List<(StreamKey Key, long To)> streams =
        [
            .. session.Query(
                "SELECT stream, epoch, made_to FROM streams WHERE home = $1",
                row => (new StreamKey(home, row.GetString(0), row.GetString(1)), row.GetInt64(2)),
                home),
        ];
        session.ExecuteRows(
            """
            INSERT INTO erased (digest, to_seq) {rows}
            ON CONFLICT (digest) DO UPDATE SET to_seq = excluded.to_seq WHERE excluded.to_seq > erased.to_seq
            """,
            new Rows<(StreamKey Key, long To)>(streams).Text(stream => stream.Key.Digest).Number(stream => stream.To));
    }
}
