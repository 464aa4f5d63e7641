using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Time;
using NodaTime;
using NodaTime.Text;

namespace Gait.Data.Storage;

/// <summary>Each home's diary.</summary>
internal static class DiaryTable
{
    /// <summary>
    /// A relative who calls makes a few walks now and then. So many walks on so many days running mean that someone is back.
    /// </summary>
    private const int DaysBack = 3, WalksOfADayBack = 5;

    /// <summary>Someone who comes back frail may walk less than that, but does so on most days of a week, and at all hours.</summary>
    private const int DaysOfAWeekBack = 5, HoursOfAWeekBack = 7;

    /// <summary>The stored entries by date. <see cref="Diary.Of"/> adds the home file's.</summary>
    public static List<DiaryEntry> Read(Session session, string home, DateTimeZone zone)
    {
        List<Row> rows =
        [
            .. session.Read<Row>(
                "SELECT kind, first_day, last_day, hours, name, value, note, who FROM diary WHERE home = $1 ORDER BY first_day, id", home),
        ];
        return [.. rows.Select(row => row.Entry).Select(entry => entry.To is null ? WithEnd(session, home, entry, zone) : entry)];
    }

    /// <summary>Adds an entry and records who did. It returns false when the diary has it already.</summary>
    public static bool Add(Session session, string home, DiaryEntry entry) =>
        session.Audited(
            entry.Who ?? AuditLog.CommandUser, home, $"Added to the diary: {entry.Kind}, {entry.When}.", () => Put(session, home, entry));

    /// <summary>The same within the caller's transaction, and unrecorded. A stay's end replaces the entry that lacked it.</summary>
    public static bool Put(Session session, string home, DiaryEntry entry)
    {
        if (entry.Kind == DiaryKind.Away)
        {
            const string Open = "FROM diary WHERE home = $1 AND first_day = $2 AND last_day IS NULL AND id <> $3";
            object[] values = [home, $"{entry.From:R}", entry.Id];
            string? note = session.Read<string?>($"SELECT note {Open}", values).FirstOrDefault();
            session.Execute($"DELETE {Open}", values);
            entry = entry with { Note = entry.Note ?? note };
        }

        return session.Execute(
            """
            INSERT INTO diary (home, id, kind, first_day, last_day, hours, name, value, note, who, added_ms)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT DO NOTHING
            """,
            home,
            entry.Id,
            entry.Kind.Name,
            $"{entry.From:R}",
            entry.To is { } to ? $"{to:R}" : null,
            entry.Hours?.ToString(),
            entry.Name,
            entry.Value,
            entry.Note,
            entry.Who,
            TimeProvider.System.NowMs()) > 0;
    }

    /// <summary>Removes an entry and records who did. It returns the entry; null when there is none with that id.</summary>
    public static DiaryEntry? Remove(Session session, string home, string id, string who) => session.InTransaction(() =>
    {
        List<Row> gone =
        [
            .. session.Read<Row>(
                "DELETE FROM diary WHERE home = $1 AND id = $2 RETURNING kind, first_day, last_day, hours, name, value, note, who",
                home,
                id),
        ];
        return gone is [{ Entry: var entry }] && session.Audit(who, home, $"Removed from the diary: {entry.Kind}, {entry.When}.")
            ? entry
            : null;
    });

    /// <summary>The home whose days the diary goes by. Without a stored file that can be read, they are those of UTC.</summary>
    public static Home HomeOf(Session session, string home)
    {
        try
        {
            return StoredHomes.FindHome(session, home) ?? new Home(home, []);
        }
        catch (BadInputException)
        {
            // The home's analysis fails with the cause. Collecting and watching must go on.
            return new Home(home, []);
        }
    }

    // A stay whose end nobody enters must not hide the resident's walks, and silence the alarms, for good.
    private static DiaryEntry WithEnd(Session session, string home, DiaryEntry stay, DateTimeZone zone)
    {
        var calendar = new LocalCalendar(zone);
        IEnumerable<long> walks = session.Read<long>(
            "SELECT time_ms FROM walks WHERE home = $1 AND time_ms >= $2 ORDER BY time_ms", home, calendar.RangeOf(stay.From).UntilUtcMs);
        List<(LocalDate Date, int[] Hours)> week = [];
        foreach (var day in calendar.ByDay(walks, utcMs => utcMs))
        {
            week.RemoveAll(earlier => earlier.Date <= day.Date.PlusWeeks(-1));
            week.Add((day.Date, [.. day.Items.Select(utcMs => calendar.TimeOf(utcMs).Hour)]));
            LocalDate runFrom = day.Date.PlusDays(1 - DaysBack);
            bool walksMuch = week.Count(one => one.Date >= runFrom && one.Hours.Length >= WalksOfADayBack) == DaysBack;
            bool livesThere = week.Count >= DaysOfAWeekBack && week.SelectMany(one => one.Hours).Distinct().Count() >= HoursOfAWeekBack;
            if (walksMuch || livesThere)
            {
                return stay with { To = (walksMuch ? runFrom : week[0].Date).PlusDays(-1), EndWasFound = true };
            }
        }

        return stay;
    }

    private sealed record Row(
        string Kind, string FirstDay, string? LastDay, string? Hours, string? Name, double? Value, string? Note, string? Who)
    {
        public DiaryEntry Entry => new(DiaryKind.Find(Kind) ?? DiaryKind.Note, DateOf(FirstDay), LastDay is null ? null : DateOf(LastDay))
        {
            Hours = Hours is null ? null : TypedEntry.HoursOf(Hours),
            Name = Name,
            Value = Value,
            Note = Note,
            Who = Who,
        };

        private static LocalDate DateOf(string day) => LocalDatePattern.Iso.Parse(day).Value;
    }
}
