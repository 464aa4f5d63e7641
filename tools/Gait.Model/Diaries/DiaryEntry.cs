using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Gait.Model.Homes;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Model.Diaries;

/// <summary>Something that people know of a home, and that its sensors cannot tell. Dates and hours are the home's own.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="From">Its first day.</param>
/// <param name="To">Its last day, included. Null for a stay away that has not ended.</param>
internal sealed record DiaryEntry(DiaryKind Kind, LocalDate From, LocalDate? To)
{
    /// <summary>The part of each day that it covers; null for whole days.</summary>
    public DayHours? Hours { get; init; }

    public string? Note { get; init; }

    /// <summary>What a score measures, such as MMSE.</summary>
    public string? Name { get; init; }

    /// <summary>A score's value. That of a timed walk is in m/s.</summary>
    public double? Value { get; init; }

    /// <summary>Who entered it; null for an entry that no person made.</summary>
    public string? Who { get; init; }

    /// <summary>Whether nobody gave the end of this stay, and <see cref="To"/> is the day before the walks began again.</summary>
    public bool EndWasFound { get; init; }

    /// <summary>It follows from the content, so an entry that is sent twice is stored once.</summary>
    public string Id => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Create(CultureInfo.InvariantCulture, $"{Kind}|{From:R}|{(EndWasFound ? null : To):R}|{Hours}|{Name}|{Value}|{Note}"))))[..8];

    public bool IsTimedWalk => Kind == DiaryKind.Score && Name == Diary.TimedWalk;

    /// <summary>Its dates and hours, as in "2026-03-02 to 2026-03-09".</summary>
    public string When => To switch
    {
        null => $"from {From:R}",
        { } to when to == From => $"{From:R}",
        { } to => $"{From:R} to {to:R}",
    } + (Hours is null ? "" : $", {Hours}");

    /// <summary>Its label, or a score's name and value.</summary>
    public string What => Kind != DiaryKind.Score ? Kind.Label
        : string.Create(CultureInfo.InvariantCulture, $"{Name} {(IsTimedWalk ? $"{Value:0.00} m/s" : $"{Value}")}");

    public bool Touches(DateInterval dates) => From <= dates.End && !(To < dates.Start);

    /// <summary>The moments that it covers. A stay without an end covers all that follows.</summary>
    public IEnumerable<TimeRange> Ranges(LocalCalendar calendar)
    {
        if (To is not { Year: < 9999 } to)
        {
            return From.Year < 9999 ? [new TimeRange(calendar.StartUtcMs(From), long.MaxValue / 2)] : [];
        }

        var dates = new DateInterval(From, to);
        return Hours is { } hours
            ? dates.Select(date => new TimeRange(
                calendar.UtcMsOf(date + hours.From), calendar.UtcMsOf(date.PlusDays(hours.Until > hours.From ? 0 : 1) + hours.Until)))
            : [calendar.RangeOf(dates)];
    }
}

/// <summary>A part of a day. One that ends before it begins runs past midnight.</summary>
internal readonly record struct DayHours(LocalTime From, LocalTime Until)
{
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{From:HH:mm}-{Until:HH:mm}");
}

/// <summary>What a home's entries say together.</summary>
internal static class Diary
{
    /// <summary>The name of the score that is a speed.</summary>
    public const string TimedWalk = "timed walk";

    private const int ExplainingDays = 14;
    private const int OnsetDays = 3;

    /// <summary>The stored entries and the home file's `exclude`, by date.</summary>
    public static List<DiaryEntry> Of(Home home, IEnumerable<DiaryEntry> stored) =>
    [
        .. stored.Concat(home.ExcludedDates.Select(dates => new DiaryEntry(DiaryKind.Excluded, dates.Start, dates.End)))
            .OrderBy(entry => entry.From),
    ];

    /// <summary>How many people live in the home on a day; null when neither the diary nor the home file says.</summary>
    public static int? ResidentsOn(this IReadOnlyList<DiaryEntry> diary, Home home, LocalDate date)
    {
        DiaryEntry[] changes = [.. diary.Where(entry => entry.Kind == DiaryKind.ResidentArrives || entry.Kind == DiaryKind.ResidentLeaves)];
        return changes.LastOrDefault(change => change.From <= date) is { } last ? (last.Kind == DiaryKind.ResidentArrives ? 2 : 1)
            : changes is [var next, ..] ? (next.Kind == DiaryKind.ResidentArrives ? 1 : 2)
            : home.Residents;
    }

    /// <summary>What may explain a change that began on a day. A change is dated only to within a few days, so those count too.</summary>
    public static DiaryEntry[] Before(this IEnumerable<DiaryEntry> diary, LocalDate onset) =>
    [
        .. diary.Where(entry => entry.Kind.MayExplain || entry.Kind == DiaryKind.Away)
            .Where(entry => entry.Touches(new DateInterval(onset.PlusDays(-ExplainingDays), onset.PlusDays(OnsetDays)))),
    ];

    /// <summary>The entry for the minutes in which an installer walked under the line.</summary>
    public static DiaryEntry TestWalks(Home home, TimeRange range)
    {
        var calendar = new LocalCalendar(home.Zone);
        LocalDateTime from = calendar.TimeOf(range.FromUtcMs);
        LocalTime until = calendar.TimeOf(range.UntilUtcMs).TimeOfDay.PlusMinutes(1);
        return new DiaryEntry(DiaryKind.TestWalks, from.Date, from.Date)
        {
            Hours = new DayHours(from.TimeOfDay.With(TimeAdjusters.TruncateToMinute), until.With(TimeAdjusters.TruncateToMinute)),
        };
    }
}
