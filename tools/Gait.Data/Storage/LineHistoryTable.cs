using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage;

/// <summary>When each home's line checksum was first seen. An empty checksum is a home without a line.</summary>
internal static class LineHistoryTable
{
    /// <summary>Stores the sightings that differ from what was in force at their time.</summary>
    public static void Note(Session session, IEnumerable<(string Home, long UtcMs, string Line)> sightings)
    {
        // One statement does not see its own rows on every engine, so a home's later changes go in later rounds.
        var rounds = sightings
            .GroupBy(sighting => sighting.Home)
            .Select(home => home.OrderBy(sighting => sighting.UtcMs).ToList())
            .SelectMany(home => home.Where((sighting, index) => index == 0 || sighting.Line != home[index - 1].Line).Index())
            .GroupBy(change => change.Index, change => change.Item);
        foreach (var round in rounds)
        {
            session.ExecuteRows(
                """
                WITH seen (home, time_ms, line) AS ({rows})
                INSERT INTO line_history (home, time_ms, line)
                SELECT home, time_ms, line FROM seen
                WHERE line IS DISTINCT FROM (
                    SELECT h.line FROM line_history h
                    WHERE h.home = seen.home AND h.time_ms <= seen.time_ms ORDER BY h.time_ms DESC LIMIT 1)
                ON CONFLICT DO NOTHING
                """,
                new Rows<(string Home, long UtcMs, string Line)>([.. round])
                    .Text(row => row.Home)
                    .Number(row => row.UtcMs)
                    .Text(row => row.Line));
        }
    }

    public static List<(long UtcMs, string Line)> Read(Session session, string home) =>
        [.. session.Read<(long, string)>("SELECT time_ms, line FROM line_history WHERE home = $1 ORDER BY time_ms", home)];

    /// <summary>Null before the history begins.</summary>
    public static string? InForce(List<(long UtcMs, string Line)> history, long utcMs) =>
        history.FindLast(entry => entry.UtcMs <= utcMs).Line;

    /// <summary>The times at which a line followed an earlier one, even the same one put up again.</summary>
    public static List<long> Changes(Session session, string home)
    {
        List<(long UtcMs, string Line)> history = Read(session, home);
        return
        [
            .. history
                .Where((entry, index) => entry.Line.Length > 0 && (index == 0 || entry.Line != history[index - 1].Line))
                .Skip(1)
                .Select(entry => entry.UtcMs),
        ];
    }
}
