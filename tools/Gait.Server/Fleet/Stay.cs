using Gait.Data.Storage;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Server.Fleet;

/// <summary>A time in which the diary expects a home to be empty.</summary>
/// <param name="Words">For the table of homes.</param>
/// <param name="UntilUtcMs">Its end, which may lie ahead.</param>
/// <param name="IsUnderWay">Whether it does.</param>
internal sealed record Stay(string Words, long UntilUtcMs, bool IsUnderWay)
{
    /// <summary>A stay that ended longer ago than the longest wait for a walk excuses nothing.</summary>
    private const int RecentDays = 10;

    /// <summary>For each home that has one lately, the stay that has begun and ends last.</summary>
    public static Dictionary<string, Stay> Latest(Database database, long nowMs, string? only)
    {
        LocalDate recent = Instant.FromUnixTimeMilliseconds(nowMs).InUtc().Date.PlusDays(-RecentDays);
        List<string> homes = only is not null ? [only] :
        [
            .. database.Session.Read<string>(
                """
                SELECT home FROM diary WHERE kind IN ($1, $2) AND (last_day IS NULL OR last_day >= $3)
                UNION SELECT home FROM home_files WHERE file LIKE '%"exclude"%'
                """,
                DiaryKind.Away.Name,
                DiaryKind.Moved.Name,
                $"{recent:R}"),
        ];
        return (from home in homes let stay = Of(database, home, nowMs) where stay is not null select (home, stay)).ToDictionary();
    }

    private static Stay? Of(Database database, string name, long nowMs)
    {
        Home home = DiaryTable.HomeOf(database.Session, name);
        var calendar = new LocalCalendar(home.Zone);
        return (from entry in database.ReadDiary(home)
                where entry.Kind.Excuses
                from range in entry.Ranges(calendar)
                where range.FromUtcMs <= nowMs
                let when = entry.To is { } to ? $"until {to:R}" : $"since {entry.From:R}"
                select new Stay($"{entry.Kind.Label.ToLowerInvariant()} {when}", range.UntilUtcMs, range.UntilUtcMs > nowMs))
            .MaxBy(stay => stay.UntilUtcMs);
    }
}
