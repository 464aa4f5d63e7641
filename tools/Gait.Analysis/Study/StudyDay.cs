using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Visits;
using Gait.Analysis.Walkers;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Study;

/// <summary>Why a day's or a week's speeds should not enter a study's analysis. The first reason that applies is given.</summary>
internal enum NotValid
{
    Diary,
    NotHeard,
    PartlyHeard,
    ResidentAbsent,
    Company,
    LineChanged,
    FewWalks,
    FewDays,
}

/// <summary>What the sensors say of the whole home on a day, or on a week's mean day. Each is null where it cannot be known.</summary>
internal sealed record HomeMeasures(double? RoomTransitions, double? HoursOut, double? CompanyHours, double? RoomSpeed);

/// <summary>One resident's day or week, in the measures that studies publish.</summary>
internal abstract record StudyPeriod(HomeResident Resident, LocalDate Date, StudyWalk[] Walks)
{
    public WalkMeasures Speeds { get; } = WalkMeasures.Of(Walks);

    public required HomeMeasures Home { get; init; }

    /// <summary>Whether the walks may be partly someone else's.</summary>
    public bool IsInDoubt { get; init; }

    public NotValid? NotValid { get; init; }
}

internal sealed record StudyDay(HomeResident Resident, LocalDate Date, StudyWalk[] Walks) : StudyPeriod(Resident, Date, Walks)
{
    public const int LeastWalks = 3;

    /// <summary>A longer silence gets no rows, since one wrongly dated walk can stretch a record over centuries.</summary>
    private const int LongestSilenceDays = 366;

    /// <summary>The day as the verdicts use it.</summary>
    public ResidentDay? Analysed { get; private init; }

    /// <summary>Every day of the record, heard or not, for each resident. They are in the order of their dates.</summary>
    /// <param name="analyses">Of the whole record.</param>
    /// <param name="walks">Its walks.</param>
    /// <param name="roomSpeeds">The daily speeds that the room sensors give.</param>
    public static IEnumerable<StudyDay> Of(
        HomeAnalyses analyses, IEnumerable<StudyWalk> walks, IReadOnlyDictionary<LocalDate, double> roomSpeeds)
    {
        (Observations home, Household household) = (analyses.Everyone, analyses.Household);
        var byDate = walks.Where(walk => walk.LeftOut is null).ToLookup(walk => walk.Time.GetValueOrDefault().Date);
        var heard = home.Days.ToDictionary(day => day.Date);
        var residents = household.Residents.Select(one => (Resident: one, Days: one.Days.ToDictionary(day => day.Date))).ToList();
        var company = new TimeRanges([.. household.LeftOutPeriods, .. household.Visits.Visits.Select(visit => visit.Range)]);
        var outings = new Outings(home);
        bool hasRooms = new SensorRooms(home.Home).RoomCount > 1;
        foreach (LocalDate date in Dates(home.Days))
        {
            TimeRange range = home.Calendar.RangeOf(date);
            DaySummary? summary = heard.GetValueOrDefault(date);
            bool isListed = home.Listed.Overlaps(range);
            var measures = new HomeMeasures(
                hasRooms && summary is { Sensors.Length: > 0 } ? summary.Rooms.RoomChanges.Sum() : null,
                outings.HoursIn(range, hasFirings: summary is { Sensors.Length: > 0 }),
                isListed || summary is null ? null : (double)company.OverlapMs(range) / LocalCalendar.HourMs,
                roomSpeeds.TryGetValue(date, out double speed) ? speed : null);
            NotValid? ofHome = isListed ? Study.NotValid.Diary
                : summary is null ? Study.NotValid.NotHeard
                : IsPartlyHeard(home, date) ? Study.NotValid.PartlyHeard
                : null;
            foreach ((HomeResident resident, Dictionary<LocalDate, ResidentDay> days) in residents)
            {
                var day = new StudyDay(resident, date, [.. byDate[date].Where(walk => ReferenceEquals(walk.Resident, resident))])
                {
                    Home = measures,
                    Analysed = days.GetValueOrDefault(date),
                    IsInDoubt = date >= household.Doubt?.Since,
                };
                yield return day with { NotValid = ofHome ?? day.OwnFault() };
            }
        }
    }

    private static IEnumerable<LocalDate> Dates(IReadOnlyList<DaySummary> heard) => heard.SelectMany((day, i) => new DateInterval(
        i > 0 && Period.DaysBetween(heard[i - 1].Date, day.Date) <= LongestSilenceDays ? heard[i - 1].Date.PlusDays(1) : day.Date,
        day.Date));

    private static bool IsPartlyHeard(Observations home, LocalDate date)
    {
        var daytime = new TimeRange(
            home.Calendar.UtcMsOf(date.At(new LocalTime(StudyWalk.DayFromHour, 0))),
            home.Calendar.UtcMsOf(date.At(new LocalTime(StudyWalk.NightFromHour, 0))));
        return date == home.Dates?.Start || date == home.Dates?.End || 2 * home.Coverage.Gaps.OverlapMs(daytime) > daytime.DurationMs;
    }

    private NotValid? OwnFault() => Analysed is null ? Study.NotValid.ResidentAbsent
        : Analysed.ObservedShare < 0.5 ? Study.NotValid.Company
        : Speeds.SpansSetups ? Study.NotValid.LineChanged
        : Walks.Length < LeastWalks ? Study.NotValid.FewWalks
        : null;
}

/// <summary>Its date is its Monday.</summary>
internal sealed record StudyWeek(HomeResident Resident, LocalDate Date, StudyWalk[] Walks) : StudyPeriod(Resident, Date, Walks)
{
    public const int LeastValidDays = 4;

    public int ValidDays { get; private init; }

    public static IEnumerable<StudyWeek> Of(IEnumerable<StudyDay> days) => days.GroupBy(
        day => (Monday: day.Date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday)), day.Resident.Name),
        (key, own) => Of(key.Monday, [.. own]));

    private static StudyWeek Of(LocalDate monday, StudyDay[] days)
    {
        // A day that was heard only in part would pull the mean of a count down.
        HomeMeasures[] whole = [.. days.Where(day => day.NotValid != Study.NotValid.PartlyHeard).Select(day => day.Home)];
        var week = new StudyWeek(days[0].Resident, monday, [.. days.SelectMany(day => day.Walks)])
        {
            Home = new HomeMeasures(
                whole.Average(day => day.RoomTransitions),
                days.Average(day => day.Home.HoursOut),
                whole.Average(day => day.CompanyHours),
                whole.Average(day => day.RoomSpeed)),
            IsInDoubt = days[^1].IsInDoubt,
            ValidDays = days.Count(day => day.NotValid is null),
        };
        return week with
        {
            NotValid = week.Speeds.SpansSetups ? Study.NotValid.LineChanged
                : week.ValidDays < LeastValidDays ? Study.NotValid.FewDays
                : null,
        };
    }
}
