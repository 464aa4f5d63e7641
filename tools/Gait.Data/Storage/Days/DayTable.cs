using Gait.Data.Storage.Engines;
using Gait.Model.Time;

namespace Gait.Data.Storage.Days;

/// <param name="Day">The local date, in days since 1970.</param>
/// <param name="Method">The fingerprint of the method and the home file that it was worked out with.</param>
/// <param name="Revision">That of its records then, as <see cref="DayRevisions.Of"/> gives it.</param>
/// <param name="Walks">As <see cref="PackedWalks"/> writes them.</param>
/// <param name="Summary">The analysis's own.</param>
internal sealed record DayRow(long Day, long Method, long Revision, byte[] Walks, byte[] Summary);

/// <summary>The stored days, and the results that rest on them. Both only save time: a row that is missing is worked out again.</summary>
internal static class DayTable
{
    public static IEnumerable<DayRow> Read(Session session, string home, long method) => session.Read<DayRow>(
        "SELECT day, method, revision, walks, summary FROM days WHERE home = $1 AND method = $2", home, method);

    public static IEnumerable<(long Day, long Revision, byte[] Runs)> ReadRuns(Session session, string home, long method) =>
        session.Read<(long, long, byte[])>("SELECT day, revision, runs FROM days WHERE home = $1 AND method = $2", home, method);

    public static int Save(Session session, string home, IReadOnlyList<(DayRow Row, byte[] Runs)> days) => session.ExecuteRows(
        """
        INSERT INTO days (home, day, method, revision, walks, summary, runs) {rows}
        ON CONFLICT (home, day) DO UPDATE SET
            method = excluded.method, revision = excluded.revision, walks = excluded.walks, summary = excluded.summary, runs = excluded.runs
        """,
        new Rows<(DayRow Row, byte[] Runs)>(days)
            .Text(_ => home)
            .Number(day => day.Row.Day)
            .Number(day => day.Row.Method)
            .Number(day => day.Row.Revision)
            .Bytes(day => day.Row.Walks)
            .Bytes(day => day.Row.Summary)
            .Bytes(day => day.Runs));

    /// <summary>Null unless it was worked out from the same inputs.</summary>
    public static string? Result(Session session, string home, string name, long inputs) => session
        .Read<string>("SELECT result FROM day_results WHERE home = $1 AND name = $2 AND inputs = $3", home, name, inputs).FirstOrDefault();

    /// <summary>Makes the row that <see cref="SaveResult"/> fills, if the home has records.</summary>
    public static int ReserveResult(Session session, string home, string name) => session.Execute(
        """
        INSERT INTO day_results (home, name, inputs, result)
        SELECT $1, $2, 0, '' WHERE EXISTS (SELECT 1 FROM day_revisions WHERE home = $1) ON CONFLICT DO NOTHING
        """,
        home, name);

    public static int SaveResult(Session session, string home, string name, long inputs, string result) =>
        session.Execute("UPDATE day_results SET inputs = $3, result = $4 WHERE home = $1 AND name = $2", home, name, inputs, result);

    /// <summary>Removes all that was worked out from a range's records. Call it under the home's lock, once those are deleted.</summary>
    public static void Erase(Session session, string home, TimeRange range)
    {
        // A local date lies within a day of the UTC date.
        object[] days = [home, (range.FromUtcMs / LocalCalendar.DayMs) - 1, (range.UntilUtcMs / LocalCalendar.DayMs) + 1];
        session.Execute("DELETE FROM days WHERE home = $1 AND day BETWEEN $2 AND $3", days);
        session.Execute("UPDATE day_revisions SET revision = revision + 1 WHERE home = $1 AND utc_day BETWEEN $2 AND $3", days);
        session.Execute("DELETE FROM day_results WHERE home = $1", home);
        FiringRunTable.Remove(session, home, range, _ => true);
    }
}
