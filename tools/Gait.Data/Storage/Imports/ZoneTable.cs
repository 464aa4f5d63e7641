using Gait.Data.Storage.Engines;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Data.Storage.Imports;

/// <summary>The zone in which each import read its times, over the period that they span.</summary>
internal static class ZoneTable
{
    /// <summary>The periods that were read in a zone other than this one. The zone is null where version 1 imported them.</summary>
    public static List<(TimeRange Period, DateTimeZone? Zone)> OtherThan(Session session, string home, DateTimeZone zone) =>
    [
        .. session.Read<(long FirstMs, long LastMs, string Zone)>(
            "SELECT first_ms, last_ms, zone FROM import_zones WHERE home = $1 AND zone <> $2 ORDER BY first_ms",
            home,
            zone.Id).Select(row => (new TimeRange(row.FirstMs, row.LastMs + 1), DateTimeZoneProviders.Tzdb.GetZoneOrNull(row.Zone))),
    ];

    public static void Note(Session session, string home, string zone, TimeRange period) => session.Execute(
        "INSERT INTO import_zones VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING", home, zone, period.FromUtcMs, period.UntilUtcMs - 1);

    /// <summary>Forgets an import in another zone whose last row was the last one of a period that has been removed.</summary>
    public static void Forget(Session session, string home, DateTimeZone keptZone, TimeRange period) => session.Execute(
        "DELETE FROM import_zones WHERE home = $1 AND zone <> $2 AND last_ms = $3", home, keptZone.Id, period.UntilUtcMs - 1);
}
