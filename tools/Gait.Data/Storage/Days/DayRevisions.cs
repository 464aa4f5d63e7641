using Gait.Data.Storage.Engines;
using Gait.Model.Time;

namespace Gait.Data.Storage.Days;

/// <summary>
/// How often the walks and batches of each of a home's UTC days have changed. The database's triggers count, so no writer can forget
/// to. Read this before the records: a change in between then shows the next time.
/// </summary>
internal sealed class DayRevisions(Session session, string home)
{
    private const string LastDay = "home = $1 AND time_ms >= $2 * 86400000 AND time_ms < $3";

    /// <summary>By days since 1970. A day that never had a record is missing.</summary>
    public Dictionary<long, long> ByUtcDay { get; } =
        session.Read<(long, long)>("SELECT utc_day, revision FROM day_revisions WHERE home = $1", home).ToDictionary();

    /// <summary>Ranges outside which the home has never had a walk or a firing, in order.</summary>
    public IEnumerable<TimeRange> Ranges => ByUtcDay.Keys.Order().Select(day => new TimeRange(
        (day > 0 ? day : day - 1) * LocalCalendar.DayMs, // Division rounds toward 1970.
        ((day + 1) * LocalCalendar.DayMs) + BatchTable.MaxSpanMs));

    /// <summary>Numbers that change with the home's records before a moment, and stay the same while later ones arrive.</summary>
    public static (long, long, long) Before(Session session, string home, long untilUtcMs) => session.Read<(long, long, long)>(
        $"""
        SELECT (SELECT CAST(coalesce(sum(revision), 0) AS BIGINT) FROM day_revisions WHERE home = $1 AND utc_day < $2),
               (SELECT CAST(coalesce(sum(time_ms + flags + speed_mm_s), 0) AS BIGINT) FROM walks WHERE {LastDay}),
               (SELECT CAST(coalesce(sum(time_ms + flags + length(events)), 0) AS BIGINT) FROM batches WHERE {LastDay})
        """,
        home,
        untilUtcMs / LocalCalendar.DayMs,
        untilUtcMs).Single();

    /// <summary>A number that grows whenever a walk or a firing within a short range changes.</summary>
    public long Of(TimeRange range)
    {
        long sum = 0;
        for (long day = (range.FromUtcMs - BatchTable.MaxSpanMs) / LocalCalendar.DayMs; day <= (range.UntilUtcMs - 1) / LocalCalendar.DayMs; day++)
        {
            sum += ByUtcDay.GetValueOrDefault(day);
        }

        return sum;
    }
}
