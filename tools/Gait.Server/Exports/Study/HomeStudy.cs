using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Analysis.Study;
using Gait.Analysis.Transitions;
using Gait.Data.Storage;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Server.Alarms;
using Gait.Server.Watching;
using LocalDate = NodaTime.LocalDate;

namespace Gait.Server.Exports.Study;

/// <summary>All that decides a study's figures, beside the database. These properties are its JSON in datapackage.json.</summary>
internal sealed record StudyOptions
{
    /// <summary>The first local date that gets rows.</summary>
    public LocalDate? From { get; init; }

    public LocalDate? To { get; init; }

    public bool KeepFlagged { get; init; }

    public bool KeepVisits { get; init; }

    /// <summary>Whether the speed from room sensors is wanted. Training its model takes seconds for each home.</summary>
    public bool RoomSpeed { get; init; } = true;

    /// <summary>What has no date is wanted only when no dates were chosen.</summary>
    public bool Wants(LocalDate? date) => date is null ? From is null && To is null : !(date < From || date > To);
}

/// <summary>
/// One home's part of a study, for the data package and the API alike. The whole record is analysed, so a row is the same whichever
/// dates are asked for. Keep the database open while it is used.
/// </summary>
internal sealed class HomeStudy(Database database, Home home, StudyOptions options)
{
    public Home Home => home;

    /// <summary>What the database lists of the home; null if it has nothing.</summary>
    public KnownHome? Known { get; init; }

    public Disguise Disguise { get; init; } = Disguise.None;

    public string Name => field ??= Disguise.Name("home", home.Name);

    public string? FileSha256 =>
        home.Sensors.Count == 0 && Known?.FileStored is null ? null : Disguise.Private(Sha256(HomeFile.ToJson(home)));

    public HomeAnalyses Analyses =>
        field ??= database.Analyses(home, Period.All, options.KeepFlagged, options.KeepVisits, withTags: true);

    /// <summary>In time order, and then those without a time.</summary>
    public IReadOnlyList<StudyWalk> Walks => field ??= [.. AllWalks().Where(walk => options.Wants(walk.Time?.Date))];

    public IReadOnlyList<StudyDay> Days => field ??= [.. StudyDay.Of(Analyses, Walks, RoomSpeeds()).Where(day => options.Wants(day.Date))];

    public IEnumerable<StudyWeek> Weeks => StudyWeek.Of(Days);

    public IEnumerable<DiaryEntry> Diary => Analyses.Everyone.Diary.Where(entry => !(entry.From > options.To || entry.To < options.From));

    public IEnumerable<Alarm> Alarms()
    {
        List<Alarm> alarms = AlarmTable.Of(database.Session, home.Name).FindAll(alarm => options.Wants(alarm.Day));
        ILookup<string, AlarmNote> notes = AlarmNotes.Of(database.Session, alarms);
        return alarms.OrderBy(alarm => alarm.Raised).ThenBy(alarm => alarm.Id, StringComparer.Ordinal)
            .Select(alarm => alarm with { Notes = [.. notes[alarm.Id]] });
    }

    private static string Sha256(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private IEnumerable<StudyWalk> AllWalks()
    {
        // These are read first, so a walk that gets its time meanwhile is found twice and not lost.
        List<Walk> undated = database.ReadUndatedWalks(home.Name);
        IEnumerable<Walk> stillUndated = undated.Count == 0
            ? []
            : undated.ExceptBy(Analyses.Everyone.History.Walks.Select(walk => (walk.Epoch, walk.Seq)), walk => (walk.Epoch, walk.Seq));
        return StudyWalk.Of(Analyses).Concat(
            stillUndated.Select(walk => new StudyWalk(walk, Time: null) { LeftOut = WalkLeftOut.Undated }));
    }

    // The last day is left out, so that the stored result serves until another day begins. The model knows only one person.
    private Dictionary<LocalDate, double> RoomSpeeds()
    {
        if (!options.RoomSpeed || Analyses.Household.Residents.Count > 1 || Analyses.RoomDays.Count <= TransitionAnalysis.LeastDays
            || TransitionTimes.RoomsOf(home).Count < 2)
        {
            return [];
        }

        long untilUtcMs = Analyses.Everyone.Days[^1].Rooms.StartUtcMs;
        string kept = database.Kept(home, $"room speeds {options.KeepFlagged} {options.KeepVisits}", untilUtcMs, () =>
        {
            HomeAnalyses before =
                database.Analyses(home, Period.All with { UntilUtcMs = untilUtcMs }, options.KeepFlagged, options.KeepVisits);
            return JsonSerializer.Serialize(before.Transitions.Estimates, JsonStyle.Options);
        });
        return JsonSerializer.Deserialize<SpeedEstimate[]>(kept, JsonStyle.Options)!.ToDictionary(day => day.Date, day => day.Speed);
    }
}
