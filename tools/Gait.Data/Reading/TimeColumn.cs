using Gait.Model;
using Gait.Model.Text;
using NodaTime;

namespace Gait.Data.Reading;

/// <summary>Where a table has its times: in one column, or with the date in another.</summary>
internal sealed class TimeColumn(Table table, int index, int date = -1)
{
    public const string Expected = $"a date and time such as {Timestamps.Example}";

    /// <summary>The column that holds the time of day.</summary>
    public int Index => index;

    /// <summary>Whether a date without a time of day stands for its noon.</summary>
    public bool TakesDates { get; set; }

    /// <summary>The first named column that holds times; or else the first that holds them; or else a named one; or null.</summary>
    public static TimeColumn? Find(Table table)
    {
        IEnumerable<int> named = table.AllNamed(ColumnNames.Time.SelectMany(key => table.Columns.Select(table.KeyOf)
            .Where(written => ColumnNames.WithoutUtc(written) == key)));

        // Under a header, a long number with another name is more likely an id than a time.
        return named.Select(column => At(table, column, IsMomentOrSerial))
            .Concat(table.Columns.Select(column => At(table, column, table.HasHeader ? TimeShape.IsWritten : TimeShape.IsMoment)))
            .Concat(named.Take(1).Select(column => new TimeColumn(table, column, table.Named(ColumnNames.Date))))
            .FirstOrDefault(found => found is not null);
    }

    public static BadInputException Lacking(Table table) => table.Lacks($"times such as {Timestamps.Example}", "time");

    /// <summary>The end of an interval that starts in this column, or null.</summary>
    public TimeColumn? FindEnd()
    {
        IEnumerable<int> columns = table.HasHeader ? table.AllNamed(ColumnNames.End) : [index + (date < 0 ? 1 : 2)];
        return columns.Select(column => At(table, column, table.HasHeader ? IsMomentOrSerial : TimeShape.IsMoment)).FirstOrDefault();
    }

    /// <summary>Whether a column is part of the time.</summary>
    public bool Takes(int column) => column == index || column == date || (column == index + 1 && table.Holds(column, IsHalfOfDay));

    public string TextOf(TableRow row)
    {
        string text = IsHalfOfDay(row[index + 1]) ? $"{row[index]} {row[index + 1]}" : row[index];
        if (TakesDates && (text == "" ? row[date] : text) is var cell && (SerialDate.DayOf(cell) ?? cell) is var day && TimeShape.IsDate(day)
            && !SerialDate.IsTime(cell))
        {
            return $"{day} 12:00";
        }

        if (date < 0 || date == index)
        {
            return text;
        }

        // A spreadsheet keeps a time of day as a fraction of a day.
        if (SerialDate.DayOf(row[date]) is { } serialDay)
        {
            return TimeShape.IsClock(text) ? $"{serialDay} {text}" : text is ['0', '.' or ',', ..] ? row[date][..5] + text[1..] : text;
        }

        if (!TimeShape.IsClock(text))
        {
            return text;
        }

        // pandas writes a date as its midnight.
        int midnight = row[date].IndexOf("00:00", StringComparison.Ordinal);
        return $"{(midnight > 0 ? row[date][..(midnight - 1)] : row[date])} {text}";
    }

    /// <summary>A reader for the column's times, which can look through the column to settle a date such as 03/04/2026.</summary>
    public Timestamps Reader(DateTimeZone zone) => new(
        ColumnNames.ZoneIn(table.HeadingOf(index)) ?? ColumnNames.ZoneIn(table.HeadingOf(date)) ?? zone,
        table.Path,
        () => table.Preview().Select(TextOf),
        table.DateOrder);

    /// <summary>Reads the row's time, or skips the row.</summary>
    public bool TryRead(TableRow row, Timestamps times, RowTally tally, out long utcMs)
    {
        if (times.TryParse(TextOf(row), out utcMs))
        {
            return true;
        }

        string detail = table.HasHeader
            ? $"{table.NameOf(index)} is {Excerpt.Of(TextOf(row))}, {FaultOf(row)}"
            : $"{Excerpt.Of(row.Text)} lacks {Expected}";
        tally.Skip(row.Line, "with no readable time", detail);
        return false;
    }

    private static bool IsHalfOfDay(string cell) => cell is "AM" or "PM" or "am" or "pm" or "a.m." or "p.m.";

    private static bool IsMomentOrSerial(string cell) => TimeShape.IsMoment(cell) || SerialDate.IsTime(cell);

    private static TimeColumn? At(Table table, int column, Func<string, bool> isMoment)
    {
        if (table.Holds(column, TimeShape.IsClock))
        {
            IEnumerable<int> dates = table.AllNamed(ColumnNames.Date)
                .Concat(new[] { column - 1, column + 1 }.Where(near => table.Holds(near, TimeShape.IsDate)));
            return dates.Select(date => new TimeColumn(table, column, date)).FirstOrDefault();
        }

        return table.Holds(column, isMoment) ? new TimeColumn(table, column) : null;
    }

    private string FaultOf(TableRow row)
    {
        const string Cure = "Give the column the format yyyy-mm-dd hh:mm:ss.000 in the workbook, and save it again";
        string text = TextOf(row);
        return SerialDate.DayOf(text) is { } day ? $"a spreadsheet's number for {day}, with too few decimals for the time of day. {Cure}"
            : row[index] is [_, _, ':', _, _, '.' or ',', _] ? $"only minutes and seconds, as a spreadsheet shortens a time. {Cure}"
            : TimeShape.IsDate(text) ? "a date with no time of day"
            : $"not {Expected}";
    }
}
