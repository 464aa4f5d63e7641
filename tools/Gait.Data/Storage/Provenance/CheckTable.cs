using System.Data.Common;
using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

internal static class CheckTable
{
    private const string OfKey = "home = $1 AND epoch = $2 AND seq = $3";

    public static List<Check> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.QueryAmong("SELECT home, epoch, seq FROM checks WHERE home {keys}", Read, homes);

    public static void Add(Session session, IReadOnlyList<(Check Check, long AskMs)> checks) => session.ExecuteRows(
        "INSERT INTO checks (home, epoch, seq, ask_ms) {rows} ON CONFLICT DO NOTHING",
        new Rows<(Check Check, long AskMs)>(checks)
            .Text(row => row.Check.Home).Text(row => row.Check.Epoch).Number(row => row.Check.Seq).Number(row => row.AskMs));

    /// <summary>A time beyond <paramref name="latestMs"/> was set by a clock that was wrong, and counts as due.</summary>
    public static List<(Check Check, int Asks)> TakeDue(Session session, long nowMs, long latestMs, int limit) =>
    [
        .. session.Query(
            $"SELECT home, epoch, seq, asks FROM checks WHERE ask_ms <= $1 OR ask_ms > $2 LIMIT $3 {session.SkipLocked}",
            row => (Read(row), row.GetInt32(3)),
            nowMs,
            latestMs,
            limit),
    ];

    public static void NoteAsked(Session session, Check check, long id, long againMs) => session.Execute(
        $"UPDATE checks SET asks = asks + 1, asked_id = $4, ask_ms = $5 WHERE {OfKey}", check.Home, check.Epoch, check.Seq, id, againMs);

    /// <summary>Ends the check with that request, if there is one: the gateway cannot answer it.</summary>
    public static void NoteRefusal(Session session, string home, long id) =>
        session.Execute("DELETE FROM checks WHERE home = $1 AND asked_id = $2", home, id);

    public static void Remove(Session session, Check check) =>
        session.Execute($"DELETE FROM checks WHERE {OfKey}", check.Home, check.Epoch, check.Seq);

    private static Check Read(DbDataReader row) => new(row.GetString(0), row.GetString(1), row.GetInt64(2));
}
