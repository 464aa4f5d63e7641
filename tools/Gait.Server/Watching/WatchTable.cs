using Gait.Data.Storage.Engines;
using Gait.Model.Time;
using Gait.Server.Alarms;
using Gait.Server.Fleet;

namespace Gait.Server.Watching;

/// <summary>
/// When each home is to be analysed, and what came of it. An instance takes a home by putting its time a little ahead, so the homes
/// of an instance that dies fall due again by themselves. A time of 0 asks for an analysis at once.
/// </summary>
internal static class WatchTable
{
    public const long LeaseMs = 30_000;

    private const string IsWatched = "NOT EXISTS (SELECT 1 FROM retired r WHERE r.home = watched.home)";

    /// <summary>A number that changes whenever the home's file is stored, or its diary gains or loses an entry.</summary>
    private const string Stated =
        """
        (coalesce((SELECT f.stored_ms FROM home_files f WHERE f.home = watched.home), 0)
            + (SELECT CAST(coalesce(sum(d.added_ms), 0) AS BIGINT) FROM diary d WHERE d.home = watched.home))
        """;

    private const string IsOutdated =
        $"""
        due_ms > 0 AND until_ms IS NOT NULL AND (
            file_ms IS DISTINCT FROM {Stated}
            OR last_walk_ms IS DISTINCT FROM (
                SELECT max(w.time_ms) FROM walks w WHERE w.home = watched.home AND w.time_ms < watched.until_ms))
        """;

    /// <summary>Begins to watch every home that is not watched yet.</summary>
    public static int Enrol(Session session, long nowMs) => session.Execute(
        $"INSERT INTO watched (home, since_ms, due_ms) SELECT home, $1, 0 FROM homes WHERE home <> '{Alarm.Fleet}' ON CONFLICT DO NOTHING",
        nowMs);

    public static Dictionary<string, long> Since(Session session) =>
        session.Read<(string, long)>("SELECT home, since_ms FROM watched").ToDictionary();

    /// <summary>Returns when the home was first watched, and keeps it from being erased meanwhile. Null when it has been erased.</summary>
    public static long? Hold(Session session, string home) =>
        session.Number("UPDATE watched SET since_ms = since_ms WHERE home = $1 RETURNING since_ms", home);

    public static int AskForAll(Session session) => session.Execute("UPDATE watched SET due_ms = 0 WHERE due_ms > 0");

    /// <summary>Brings back the analyses that a wrong clock has put far ahead.</summary>
    public static void MendDueTimes(Session session, long nowMs) =>
        session.Execute("UPDATE watched SET due_ms = 0 WHERE due_ms > $1", nowMs + (2 * LocalCalendar.DayMs));

    /// <summary>The last walk that the home's last analysis saw.</summary>
    public static long? AnalysedThroughMs(Session session, string home) =>
        session.Number("SELECT last_walk_ms FROM watched WHERE home = $1 AND figures IS NOT NULL", home);

    public static long? StatedStamp(Session session, string home) => session.Number($"SELECT {Stated} FROM watched WHERE home = $1", home);

    /// <summary>The homes that have a new home file, a changed diary, or walks that came after their day was analysed.</summary>
    public static List<string> Outdated(Session session) =>
        [.. session.Read<string>($"SELECT home FROM watched WHERE {IsOutdated} AND {IsWatched}")];

    public static void AskFor(Session session, string home) =>
        session.Execute($"UPDATE watched SET due_ms = 0 WHERE home = $1 AND {IsOutdated}", home);

    public static long CountDue(Session session, long nowMs) =>
        session.Number($"SELECT count(*) FROM watched WHERE due_ms <= $1 AND {IsWatched}", nowMs) ?? 0;

    public static bool AnyDue(Session session, long nowMs) =>
        session.Number($"SELECT 1 FROM watched WHERE due_ms <= $1 AND {IsWatched} LIMIT 1", nowMs) is not null;

    /// <summary>When the home that has waited longest was last analysed, or else first watched.</summary>
    public static long? OldestAnalysisMs(Session session) =>
        session.Number($"SELECT min(coalesce(analysed_ms, since_ms)) FROM watched WHERE {IsWatched}");

    public static List<string> Take(Session session, long nowMs, int most) =>
    [
        .. session.Read<string>(
            $"""
            UPDATE watched SET due_ms = $2
            WHERE home IN (SELECT home FROM watched WHERE due_ms <= $1 AND {IsWatched} ORDER BY due_ms LIMIT $3) RETURNING home
            """,
            nowMs,
            nowMs + LeaseMs,
            most),
    ];

    public static void GiveBack(Session session, string home) => session.Execute("UPDATE watched SET due_ms = 0 WHERE home = $1", home);

    /// <summary>Returns when the home was first watched; null when it has been erased, retired or analysed again meanwhile.</summary>
    public static long? Save(Session session, PassResult result, long nowMs) => session.Number(
        $"""
        UPDATE watched SET due_ms = $2, analysed_ms = $3, until_ms = $4, last_walk_ms = $5, file_ms = $6,
                           figures = coalesce($7, figures), failure = $8,
                           conditions = CASE WHEN $7 IS NULL THEN conditions ELSE $10 END
        WHERE home = $1 AND (analysed_ms IS NULL OR analysed_ms <= $3 OR analysed_ms > $9) AND {IsWatched} RETURNING since_ms
        """,
        result.Home,
        result.DueMs,
        result.StartedMs,
        result.UntilMs,
        result.LastWalkMs,
        result.FileMs,
        result.Figures,
        result.Failure,
        nowMs,
        StoredConditions.ToJson(result.Conditions));

    /// <summary>Every home, or only the one that is named.</summary>
    public static List<WatchedHome> Read(Session session, string? home = null) =>
    [
        .. session.Read<WatchedHome>(
            $"""
            SELECT w.home, f.home IS NOT NULL AS has_file, r.home IS NOT NULL AS retired, w.analysed_ms, w.figures AS figures_json,
                   w.conditions AS conditions_json, w.failure
            FROM watched w LEFT JOIN home_files f ON f.home = w.home LEFT JOIN retired r ON r.home = w.home
            {(home is null ? "" : "WHERE w.home = $1")}
            """,
            home is null ? [] : [home]),
    ];
}
