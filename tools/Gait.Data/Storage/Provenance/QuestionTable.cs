using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

internal static class QuestionTable
{
    private const string OfKey = "home = $1 AND epoch = $2 AND seq = $3";

    public static List<Question> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.ReadAmong<Question>("SELECT home, epoch, seq FROM checks WHERE home {keys}", homes);

    public static void Add(Session session, IReadOnlyList<(Question Question, long AskMs)> checks) => session.ExecuteRows(
        "INSERT INTO checks (home, epoch, seq, ask_ms) {rows} ON CONFLICT DO NOTHING",
        new Rows<(Question Question, long AskMs)>(checks)
            .Text(row => row.Question.Home).Text(row => row.Question.Epoch).Number(row => row.Question.Seq).Number(row => row.AskMs));

    /// <summary>A time beyond <paramref name="latestMs"/> was set by a clock that was wrong, and counts as due.</summary>
    public static List<(Question Question, int Asks)> TakeDue(Session session, long nowMs, long latestMs, int limit) =>
    [
        .. session.Read<(string Home, string Epoch, long Seq, int Asks)>(
            $"SELECT home, epoch, seq, asks FROM checks WHERE ask_ms <= $1 OR ask_ms > $2 LIMIT $3 {session.SkipLocked}",
            nowMs,
            latestMs,
            limit).Select(row => (new Question(row.Home, row.Epoch, row.Seq), row.Asks)),
    ];

    public static void NoteAsked(Session session, Question question, long id, long againMs) => session.Execute(
        $"UPDATE checks SET asks = asks + 1, asked_id = $4, ask_ms = $5 WHERE {OfKey}",
        question.Home, question.Epoch, question.Seq, id, againMs);

    /// <summary>Drops the question with that request, if there is one: the gateway cannot answer it.</summary>
    public static void NoteRefusal(Session session, string home, long id) =>
        session.Execute("DELETE FROM checks WHERE home = $1 AND asked_id = $2", home, id);

    public static void Remove(Session session, Question question) =>
        session.Execute($"DELETE FROM checks WHERE {OfKey}", question.Home, question.Epoch, question.Seq);
}

/// <summary>A question for a gateway: a stored walk once more, to see that it is still the same one, or else a health report.</summary>
internal readonly record struct Question(string Home, string Epoch, long Seq)
{
    /// <summary>The seq that stands for a health report.</summary>
    public const long Health = 0;
}
