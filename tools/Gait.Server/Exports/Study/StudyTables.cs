using Gait.Analysis.Common;
using Gait.Analysis.Study;
using Gait.Model.Diaries;
using Gait.Model.Text;
using Gait.Server.Alarms;
using NodaTime.Text;
using static Gait.Server.Exports.Study.Columns;

namespace Gait.Server.Exports.Study;

/// <summary>Every table and column of a study, with its description. The data package and the API are both written from here.</summary>
internal static class StudyTables
{
    private const string NoUnit = Column.NoUnit;
    private const string Whose = "Which resident, such as slower or faster. Empty where one person lives.";
    private const string SetUp = "Counts the set-ups of the sensor line from 1. Compare speeds only within one set-up.";

    /// <summary>These name an instrument and no person. Any other name of a score is free text.</summary>
    private static readonly string[] KnownScores = [Model.Diaries.Diary.TimedWalk, "MMSE", "MoCA", "AMPS", "SPPB", "TUG"];

    private static readonly string Night = $"from {StudyWalk.NightFromHour}:00 to {StudyWalk.DayFromHour}:00";

    public static StudyTable Homes { get; } = StudyTable.Of<HomeStudy>(
        "homes",
        "One row for each home, retired ones too.",
        home => [home],
        HomeName<HomeStudy>(),
        Private<HomeStudy>("timezone", "The IANA zone of the home's dates and clock times.", home => home.Home.Zone.Id),
        Private<HomeStudy>(
            "home_file_sha256", "The checksum of the home file as gait stores it, if there is one.", home => home.FileSha256),
        Date<HomeStudy>("first_date", "The first date in days.csv.", home => home.Days is [var first, ..] ? first.Date : null),
        Date<HomeStudy>("last_date", "The last date in days.csv.", home => home.Days is [.., var last] ? last.Date : null),
        Date<HomeStudy>("retired", "When the home left the study.", home => home.Known?.Retired?.InZone(home.Home.Zone).Date),
        Whole<HomeStudy>("residents", "1", "How many residents were told apart.", home => home.Analyses.Household.Residents.Count),
        Whole<HomeStudy>("walks", "1", "Its rows in walks.csv.", home => home.Walks.Count),
        Whole<HomeStudy>("walks_used", "1", "Those that are not left out.", home => home.Walks.Count(walk => walk.LeftOut is null)),
        Private<HomeStudy>("doubt", "Why some of its days are in doubt.", home => home.Analyses.Household.Doubt?.Reason))
        .KeyedBy("home");

    public static StudyTable Walks { get; } = StudyTable.Of(
        "walks",
        "One row for each stored walk, in time order. Its key is home, seq and tag, as on the broker.",
        home => home.Walks.Select((walk, i) => new NumberedWalk(i + 1, walk)),
        HomeName<NumberedWalk>(),
        new("seq", "integer", NoUnit, "The gateway's number for the walk. With pseudonyms, its place among the home's rows.",
            (home, row) => home.Disguise.IsOn ? row.Number : row.Walk.Stored.Seq),
        new("tag", "string", NoUnit, "Tells apart walks with the same seq: the message's tag, or else its epoch. With pseudonyms, a dot.",
            (home, row) => home.Disguise.IsOn ? "." : row.Walk.Stored.KeyTag),
        new("time", "datetime", NoUnit, "The first firing, in UTC. Empty with pseudonyms, as changes of the clocks would reveal dates.",
            (home, row) => row.Walk.Time is null || home.Disguise.IsOn ? null : Timestamps.Format(row.Walk.Stored.UtcMs!.Value)),
        Date<NumberedWalk>(
            "date", "The home's local date. Empty when the time is unknown or lay in the future.", row => row.Walk.Time?.Date),
        new("clock_time", "time", NoUnit, "The time on the home's clock.",
            (_, row) => row.Walk.Time is { } time ? LocalTimePattern.GeneralIso.Format(time.TimeOfDay) : null),
        Flag<NumberedWalk>("night", $"Whether it began {Night}.", row => row.Walk.IsAtNight),
        Whole<NumberedWalk>(
            "direction", NoUnit, "1 in the order of the line's sensors, and -1 against it.",
            row => row.Walk.Stored.Direction == 0 ? null : row.Walk.Stored.Direction),
        Number<NumberedWalk>(
            "stored_speed_m_s", "m/s", 3, "The speed that the gateway or the imported file gave.",
            row => row.Walk.Stored.SpeedMmS / 1000.0),
        Speed<NumberedWalk>(
            "speed_m_s", "The corrected speed, measured afresh from the firing times. The measures are taken from this.",
            row => row.Walk.Speed),
        Whole<NumberedWalk>(
            "flags", NoUnit,
            "The sum of 1 unsteady, 2 repaired, 4 timing uncertain, 8 time in doubt, 16 line not calibrated, 32 may be chance, "
            + "64 usual stop left out, and 128 dated in the future.",
            row => (long)row.Walk.Stored.Flags),
        Flag<NumberedWalk>(
            "had_stop", "Whether the walker stopped on the way. The corrected speed leaves the stop out.", row => row.Walk.HadStop),
        Whole<NumberedWalk>("setup", NoUnit, SetUp, row => row.Walk.Setup),
        Resident<NumberedWalk>(
            "Whose it most likely was. Empty where one person lives, and when it is left out.", row => row.Walk.Resident?.Name),
        Number<NumberedWalk>(
            "resident_probability", "1", 2, "The probability that it was the likeliest resident's.", row => row.Walk.Probability),
        Reason<NumberedWalk, WalkLeftOut>(
            "left_out",
            "Empty for a walk that counts. Otherwise undated; diary, for a period that the diary or the home file leaves out; visit, while "
            + "the room sensors showed company; may-be-chance, timing-uncertain or unsteady, where it gives no sound speed; burst, among "
            + "passes at another pace such as a carer's; or other-walker, for a pet or a staying guest.",
            row => row.Walk.LeftOut))
        .KeyedBy("home", "seq", "tag");

    public static StudyTable Days { get; } = StudyTable.Of<StudyDay>(
        "days",
        "One row for each resident and local day, heard or not. The statistics are those of their walks that are not left out.",
        home => home.Days,
        [
            .. PeriodColumns<StudyDay>("date", "The home's local date."),
            Speed<StudyDay>(
                "estimate_m_s",
                "The day's speed as the verdicts use it. Each walk counts by the probability that it was this resident's and no odd one, "
                + "and the overlap with another walker is corrected. Prefer it to the mean where two people live.",
                day => day.Analysed?.Speed),
            Speed<StudyDay>(
                "estimate_se_m_s", "Its standard error.",
                day => day.Analysed is { Speed: not null } own ? Math.Sqrt(own.SpeedVariance) : null),
            .. HomeColumns<StudyDay>(""),
            .. ValidColumns<StudyDay>(
                "diary, when the diary or the home file leaves the day out; not-heard, without any walk or firing; partly-heard, for the "
                + "record's first and last day and when a long silence covers most of the daytime; resident-absent, when only someone else "
                + "walked; company, when it took up most of the day; line-changed, with walks from two set-ups; or few-walks, with fewer "
                + $"than {StudyDay.LeastWalks}."),
        ]);

    public static StudyTable Weeks { get; } = StudyTable.Of<StudyWeek>(
        "weeks",
        "One row for each resident and week. The statistics are those of their walks that are not left out, on valid days or not.",
        home => home.Weeks,
        [
            .. PeriodColumns<StudyWeek>("monday", "The week's first day."),
            .. HomeColumns<StudyWeek>(" This is the mean of the days that have it. Partly heard days count only toward hours_out."),
            Whole<StudyWeek>("valid_days", "d", "How many of its days are valid.", week => week.ValidDays),
            .. ValidColumns<StudyWeek>(
                $"line-changed, with walks from two set-ups; or few-days, with fewer than {StudyWeek.LeastValidDays} valid days."),
        ]);

    public static StudyTable Diary { get; } = StudyTable.Of(
        "diary",
        "One row for each entry of a home's diary, and for each period that its home file excludes.",
        home => home.Diary,
        HomeName<DiaryEntry>(),
        Word<DiaryEntry>("kind", $"One of {string.Join(", ", DiaryKind.Typed)} and {DiaryKind.Excluded}.", entry => entry.Kind.Name),
        Date<DiaryEntry>("first_date", "Its first day.", entry => entry.From),
        Date<DiaryEntry>("last_date", "Its last day. Empty for a stay away that has not ended.", entry => entry.To),
        Word<DiaryEntry>(
            "hours", "The part of each day that it covers, as 09:00-10:30. Empty for whole days.", entry => entry.Hours?.ToString()),
        new("score", "string", NoUnit, $"What a score measures. Pseudonyms replace all names but {Wording.List(KnownScores)}.",
            (home, entry) => entry.Name is null ? null : ScoreName(home.Disguise, entry.Name)),
        new("value", "number", "{score}", "The score, in its instrument's unit. That of a timed walk is m/s.",
            (_, entry) => (decimal?)entry.Value),
        Private<DiaryEntry>("note", "What was written with it.", entry => entry.Note),
        Private<DiaryEntry>("entered_by", "Who entered it.", entry => entry.Who));

    public static StudyTable Alarms { get; } = StudyTable.Of(
        "alarms",
        "One row for each alarm that the service raised about a home, oldest first.",
        home => home.Alarms(),
        HomeName<Alarm>(),
        new("id", "string", NoUnit, "The alarm's id, or its pseudonym.", (home, alarm) => home.Disguise.Name("alarm", alarm.Id)),
        Resident<Alarm>(Whose, alarm => alarm.Resident),
        Word<Alarm>("kind", "Its kind, such as slowing or equipment.", alarm => alarm.Kind),
        Word<Alarm>("condition", "The condition that raised it.", alarm => alarm.CauseName),
        Private<Alarm>("sensor", "The sensor that it is about.", alarm => alarm.Sensor),
        Date<Alarm>("date", "The day on which the condition was found.", alarm => alarm.Day),
        Time<Alarm>("raised", "When it was raised.", alarm => alarm.Raised),
        Flag<Alarm>("history", "Whether it was old already when it was found, and so was not sent.", alarm => alarm.History),
        Time<Alarm>("ended", "When its condition ended.", alarm => alarm.Ended),
        Time<Alarm>("acknowledged", "When someone acknowledged it.", alarm => alarm.Acknowledged),
        Private<Alarm>("acknowledged_by", "Who did.", alarm => alarm.AcknowledgedBy),
        Word<Alarm>(
            "outcome", $"What it turned out to be: {string.Join(", ", AlarmNotes.Outcomes.Select(one => one.Word))}.",
            alarm => alarm.Outcome),
        Private<Alarm>("summary", "What it said.", alarm => alarm.Summary),
        Private<Alarm>("notes", "Its notes, oldest first. Each begins on a new line, with its time in UTC and its author.", NotesOf))
        .KeyedBy("id");

    public static StudyTable[] All { get; } = [Homes, Walks, Days, Weeks, Diary, Alarms];

    public static string ScoreName(Disguise disguise, string name) =>
        KnownScores.Contains(name, StringComparer.OrdinalIgnoreCase) ? name : disguise.Name("score", name);

    private static Column<T>[] PeriodColumns<T>(string dateName, string dateDescription)
        where T : StudyPeriod =>
    [
        HomeName<T>(),
        Resident<T>(Whose, period => period.Resident.Name),
        Date<T>(dateName, dateDescription, period => period.Date),
        .. SpeedColumns<T>("", "walks", period => period.Speeds.All),
        .. SpeedColumns<T>("daytime_", "walks outside the night", period => period.Speeds.Daytime),
        .. SpeedColumns<T>("night_", $"walks {Night}", period => period.Speeds.Night),
        Whole<T>("setup", NoUnit, $"{SetUp} Empty when it changed.", period => period.Speeds.Setup),
        Flag<T>("calibrated", "Whether all its speeds rest on a calibration of the line.", period => period.Speeds.Calibrated),
    ];

    private static Column<T>[] SpeedColumns<T>(string prefix, string walks, Func<T, SpeedMeasures> of) =>
    [
        Whole<T>($"{prefix}n", "1", $"The number of {walks}.", period => of(period).Walks),
        Speed<T>($"{prefix}mean_m_s", $"The mean speed of the {walks}.", period => of(period).Mean),
        Speed<T>($"{prefix}sd_m_s", $"The standard deviation of the {walks}, with n - 1.", period => of(period).Sd),
        Speed<T>($"{prefix}median_m_s", $"The median speed of the {walks}.", period => of(period).Median),
        Speed<T>($"{prefix}p10_m_s", $"The 10th percentile of the {walks}, interpolated as by R's type 7.", period => of(period).P10),
        Speed<T>($"{prefix}p90_m_s", $"The 90th percentile of the {walks}, interpolated as by R's type 7.", period => of(period).P90),
        Number<T>($"{prefix}cv", "1", 4, $"The coefficient of variation of the {walks}: SD over mean.", period => of(period).Variation),
    ];

    private static Column<T>[] HomeColumns<T>(string more)
        where T : StudyPeriod =>
    [
        Number<T>(
            "room_transitions", "/d", 1, $"The firings in another room than the firing before, by anyone in the home.{more}",
            period => period.Home.RoomTransitions),
        Number<T>(
            "hours_out", "h/d", 2,
            "The time with nobody at home: five minutes or more between two firings of an entrance, without movement indoors. It needs "
            + "an entrance sensor that works and two room sensors. Empty in a silence of over three days, unless the diary says away."
            + more,
            period => period.Home.HoursOut),
        Number<T>(
            "company_hours", "h/d", 2, $"The time with visitors, as the sensors or the diary's hours show it.{more}",
            period => period.Home.CompanyHours),
        Speed<T>(
            "room_speed_m_s",
            "The speed that the times between rooms give, after Rana et al. 2016. The model is trained on this home's line, so the two are "
            + $"not independent. Empty where two people live, or where the model does no better than guessing.{more}",
            period => period.Home.RoomSpeed),
    ];

    private static Column<T>[] ValidColumns<T>(string reasons)
        where T : StudyPeriod =>
    [
        Flag<T>("in_doubt", "Whether its walks may be partly those of someone who cannot be told apart.", period => period.IsInDoubt),
        Flag<T>("valid", "Whether its speeds can stand for the resident's.", period => period.NotValid is null),
        Reason<T, NotValid>("not_valid", $"Why not: {reasons}", period => period.NotValid),
    ];

    private static string? NotesOf(Alarm alarm) => alarm.Notes is { Count: > 0 } notes
        ? string.Join('\n', notes.Select(note => $"{InstantPattern.General.Format(note.Time)} {note.By ?? "unknown"}: {note.Text}"))
        : alarm.Note;

    private readonly record struct NumberedWalk(long Number, StudyWalk Walk);
}
