using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace Gait.Model.Text;

/// <summary>Reads one file's dates. 03/04/2026 and 26/03/14 are settled by the file's other dates.</summary>
/// <param name="source">The file, for messages.</param>
/// <param name="allDates">Reads every date in the file afresh.</param>
/// <param name="order">The order, where the user has given it.</param>
internal sealed partial class DateSpelling(string source, Func<IEnumerable<string>> allDates, DateOrder order)
{
    // Reading the day as the year spreads a week over seven years.
    private const int TellingSpreadRatio = 10;
    private const int MostDates = 100_000;

    private static readonly LocalDatePattern[] Unmistakable =
        Patterns("uuuu-M-d", "uuuuMMdd", "d-MMM-uuuu", "d-MMM-yy", "MMM-d-uuuu", "MMM-d-yy", "uuuu-MMM-d");

    private static readonly Dictionary<DateOrder, LocalDatePattern[]> Orders = new()
    {
        [DateOrder.DayFirst] = Patterns("d-M-uuuu", "d-M-yy"),
        [DateOrder.MonthFirst] = Patterns("M-d-uuuu", "M-d-yy"),
        [DateOrder.YearFirst] = Patterns("yy-M-d"),
    };

    private DateOrder? _settled = Orders.ContainsKey(order) ? order : null;

    /// <summary>How a date that can be read in two ways was read; null if there was none.</summary>
    public string? Doubt { get; private set; }

    /// <summary>Null for a text that is no date.</summary>
    public LocalDate? Parse(string text)
    {
        if (!TimeShape.IsDate(text))
        {
            return null;
        }

        return First(Unmistakable, text) ?? (Orders.Keys.Select(each => In(each, text)).OfType<LocalDate>().Distinct().ToArray() switch
        {
            [] => null,
            [LocalDate only] when _settled is null && only.Day == only.Month => only,
            _ => In(_settled ??= Settle(text), text),
        });
    }

    // Two digits stand for 1969 to 2068, as in POSIX, so that a clock that was never set shows as 1970.
    private static LocalDatePattern[] Patterns(params string[] texts) =>
        Array.ConvertAll(texts, text => LocalDatePattern.CreateWithInvariantCulture(text).WithTwoDigitYearMax(68));

    private static LocalDate? In(DateOrder order, string text) => First(Orders[order], text);

    private static LocalDate? First(LocalDatePattern[] patterns, string text)
    {
        string parts = string.Join('-', Part().Matches(text));
        return patterns.Select(pattern => pattern.Parse(parts)).FirstOrDefault(date => date.Success)?.Value;
    }

    [GeneratedRegex($"[0-9]+|{TimeShape.Month}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Part();

    /// <summary>The order that makes most of the file's dates real ones. Dates with dots do not have the month first.</summary>
    private DateOrder Settle(string text)
    {
        string[] written = [.. allDates().Prepend(text).Distinct().Take(MostDates).Where(date => TimeShape.IsDate(date))];
        Dictionary<DateOrder, LocalDate[]> dates = Orders.Keys.ToDictionary(
            each => each, each => written.Select(date => In(each, date)).OfType<LocalDate>().ToArray());
        int SpreadDays(DateOrder each) => Period.DaysBetween(dates[each].Min(), dates[each].Max());
        List<DateOrder> best = [.. dates.Keys.Where(each => dates[each].Length == dates.Values.Max(real => real.Length))];
        best.RemoveAll(each => each == DateOrder.MonthFirst && text.Contains('.') && best.Contains(DateOrder.DayFirst));
        if (best is [_, .., DateOrder.YearFirst])
        {
            bool isYearFirst = SpreadDays(DateOrder.YearFirst) * TellingSpreadRatio < best[..^1].Min(SpreadDays);
            Doubt = dates[best[0]].SequenceEqual(dates[DateOrder.YearFirst]) ? null
                : $"the year in {Excerpt.Of(text)} has two digits, and could stand first or last. It was read as the "
                    + $"{(isYearFirst ? "first" : "last")} number. If that is wrong, give --date-order dmy, mdy or ymd.";
            best.RemoveAll(each => (each == DateOrder.YearFirst) != isYearFirst);
        }

        if (!dates[best[0]].SequenceEqual(dates[best[^1]]))
        {
            Doubt = $"the date {Excerpt.Of(text)} could have the day or the month first, and no other date settles it. "
                + "Give --date-order dmy or --date-order mdy.";
            return order == DateOrder.Unimportant ? best[0] : throw new BadInputException($"{source}: {Doubt}");
        }

        return best[0];
    }
}
