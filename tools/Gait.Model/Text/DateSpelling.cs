using System.Globalization;
using System.Text.RegularExpressions;

namespace Gait.Model.Text;

/// <summary>
/// Turns the dates of spreadsheets into year-first ones. 03/04/2026 and 26/03/14 are settled by the file's other dates.
/// </summary>
/// <param name="source">The file, for messages.</param>
/// <param name="allTimes">Reads every time in the file afresh.</param>
/// <param name="order">The order, where the user has given it.</param>
internal sealed partial class DateSpelling(string source, Func<IEnumerable<string>> allTimes, DateOrder order)
{
    // Reading the day as the year spreads a week over seven years.
    private const int TellingSpreadRatio = 10;

    private bool? _dayFirst;
    private bool? _yearFirst;

    /// <summary>How a date that can be read in two ways was read; null if there was none.</summary>
    public string? Doubt { get; private set; }

    /// <summary>The text with its leading date put year first, in whichever order makes it a date, or null if it starts with none.</summary>
    public static string? AnyYearFirst(string text) => Numeric().Match(text) is { Success: true } date
        ? Join(YearLast(date, dayFirst: true) ?? YearLast(date, dayFirst: false) ?? ShortYearFirst(date), date, text)
        : Unmistakable(text);

    /// <summary>The text with its leading date put year first, or null if it starts with no date.</summary>
    public string? YearFirst(string text)
    {
        if (Numeric().Match(text) is not { Success: true } date)
        {
            return Unmistakable(text);
        }

        if (order is DateOrder.DayFirst or DateOrder.MonthFirst or DateOrder.YearFirst)
        {
            return Join(order == DateOrder.YearFirst ? ShortYearFirst(date) : YearLast(date, order == DateOrder.DayFirst), date, text);
        }

        if (date.Groups["third"].Length == 2 && (_yearFirst ??= FindYear(date, text)))
        {
            return Join(ShortYearFirst(date), date, text);
        }

        bool dayFirst = date.Groups["mark"].Value == "." || Number(date, "first") == Number(date, "second")
            || (_dayFirst ??= FindOrder(text));
        return Join(YearLast(date, dayFirst), date, text);
    }

    private static string? Unmistakable(string text)
    {
        if (Compact().Match(text) is { Success: true } compact)
        {
            return compact.Result("$1-$2-$3 $4:$5:$6$'");
        }

        if (Named().Match(text) is not { Success: true } named)
        {
            return null;
        }

        int month = 1 + Array.FindIndex(
            DateTimeFormatInfo.InvariantInfo.MonthNames,
            name => name.StartsWith(named.Groups["month"].Value, StringComparison.OrdinalIgnoreCase));
        return Join(DateOf(Number(named, "year"), month, Number(named, "day")), named, text);
    }

    private static string? Join(DateOnly? date, Match written, string text) =>
        date?.ToString("O", CultureInfo.InvariantCulture) is { } iso ? iso + text[written.Length..] : null;

    private static DateOnly? YearLast(Match date, bool dayFirst) =>
        DateOf(Number(date, "third"), Number(date, dayFirst ? "second" : "first"), Number(date, dayFirst ? "first" : "second"));

    private static DateOnly? ShortYearFirst(Match date) => date.Groups["first"].Length == 2 && date.Groups["third"].Length == 2
        ? DateOf(Number(date, "first"), Number(date, "second"), Number(date, "third"))
        : null;

    // Two digits stand for 1969 to 2068, as in POSIX, so that a clock that was never set shows as 1970.
    private static DateOnly? DateOf(int year, int month, int day)
    {
        year += year < 69 ? 2000 : year < 100 ? 1900 : 0;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day) : null;
    }

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static int SpreadDays(DateOnly[] dates) => dates.Length == 0 ? 0 : dates.Max().DayNumber - dates.Min().DayNumber;

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[-/.])(?<second>[0-9]{1,2})\k<mark>(?<third>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex Numeric();

    [GeneratedRegex(
        @"^(?:(?i:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[A-Za-z]{0,6}[,. ]+)?"
        + @"(?:(?<day>[0-9]{1,2})(?:st|nd|rd|th)?[-/. ]*(?<month>[A-Za-z]{3,9})"
        + @"|(?<month>[A-Za-z]{3,9})[-. ]+(?<day>[0-9]{1,2})(?:st|nd|rd|th)?(?![0-9]))"
        + @"[-/,. ]*(?<year>[0-9]{4}|[0-9]{2})(?![0-9:])")]
    private static partial Regex Named();

    [GeneratedRegex("^([0-9]{4})([0-9]{2})([0-9]{2})[T _]([0-9]{2}):?([0-9]{2}):?([0-9]{2})(?![0-9])")]
    private static partial Regex Compact();

    private IEnumerable<Match> AllDates(string text) => allTimes().Prepend(text).Select(time => Numeric().Match(time)).Where(date => date.Success);

    // The year is where it makes more of the file's dates real ones, or else where it keeps them far closer together.
    private bool FindYear(Match date, string text)
    {
        Match[] dates = [.. AllDates(text).DistinctBy(other => other.Value)];
        DateOnly[] first = [.. dates.Select(ShortYearFirst).OfType<DateOnly>()];
        DateOnly[] byDay = [.. dates.Select(other => YearLast(other, dayFirst: true)).OfType<DateOnly>()];
        DateOnly[] byMonth = [.. dates.Select(other => YearLast(other, dayFirst: false)).OfType<DateOnly>()];
        DateOnly[] last = (byMonth.Length, -SpreadDays(byMonth)).CompareTo((byDay.Length, -SpreadDays(byDay))) > 0 ? byMonth : byDay;
        if (first.Length != last.Length || first.SequenceEqual(last))
        {
            return first.Length > last.Length;
        }

        bool yearFirst = SpreadDays(first) * TellingSpreadRatio < SpreadDays(last);
        Doubt = $"the year in {Excerpt.Of(date.Value)} has two digits, and could stand first or last. It was read as the "
            + $"{(yearFirst ? "first" : "last")} number. If that is wrong, write the years with four digits, "
            + "or give `gait import` the --date-order.";
        return yearFirst;
    }

    private bool FindOrder(string text)
    {
        foreach (Match date in AllDates(text))
        {
            (int first, int second) = (Number(date, "first"), Number(date, "second"));
            if ((first > 12) != (second > 12))
            {
                return first > 12;
            }
        }

        return order == DateOrder.Unimportant ? true : throw new BadInputException(
            $"{source}: the date in {Excerpt.Of(text)} could have the day or the month first, and no other date settles it. "
            + "Write dates year first, as 2026-03-02, or give `gait import` --date-order dmy or mdy.");
    }
}
