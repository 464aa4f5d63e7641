using Gait.Model;
using Gait.Model.Text;
using NodaTime;

namespace Gait.Data.Reading;

/// <summary>Where a table has its times: in one column, or with the date in another, and perhaps AM or PM in a third.</summary>
internal sealed class TimeColumn(Table table, params int[] columns)
{
    public const string Expected = $"a date and time such as {Timestamps.Example}";

    /// <summary>The column that gives each time's lead over UTC, as "+01:00" or "UTC"; or -1.</summary>
    private readonly int _offset = table.Options.TimeFormat is not null ? -1
        : table.AllNamed(ColumnNames.Zone).Except(columns).FirstOrDefault(column => table.Holds(column, TimeShape.IsZone), -1);

    private readonly bool _hasZoneColumn = table.AllNamed(ColumnNames.Zone).Any();

    /// <summary>The columns, with the date's first.</summary>
    public int[] Columns => columns;

    /// <summary>Whether a date without a time of day stands for its noon.</summary>
    public bool TakesDates { get; set; }

    public string Name => string.Join(" and ", columns.Append(_offset).Where(column => column >= 0).Select(table.NameOf));

    /// <summary>The column that the user named, or has the surest name, or alone holds times; or else null.</summary>
    public static TimeColumn? Find(Table table)
    {
        if (table.Choice.Of("time", table) is { } given)
        {
            return new TimeColumn(table, given);
        }

        int[][] named =
        [
            .. ColumnNames.TimeRanks
                .Select(keys => table.Columns.Where(column => keys.Contains(ColumnNames.WithoutUtc(table.KeyOf(column)))).ToArray()),
        ];

        // Under a header, a long number with another name is more likely an id than a time.
        IEnumerable<TimeColumn[]> ranks = named.Select(rank => Among(table, rank, IsMomentOrSerial))
            .Append(Among(table, table.Columns, TimeShape.IsWritten))
            .Append(Among(table, table.HasHeader ? [] : table.Columns, TimeShape.IsMoment));
        if (ranks.FirstOrDefault(rank => rank.Length > 0) is { } found)
        {
            // Two times side by side in a table without names are an interval.
            bool isInterval = !table.HasHeader && found is [var start, var end] && end.Columns[0] == start.Columns[^1] + 1;
            return isInterval ? found[0] : table.Only("time", found, time => time.Columns);
        }

        // A column that is only named so is taken all the same, so that its cells get the blame.
        return named.SelectMany(rank => rank).Select(column => new TimeColumn(
            table, [.. table.AllNamed(ColumnNames.Date).Where(date => date != column).Take(1), column])).FirstOrDefault();
    }

    public static BadInputException Lacking(Table table) => table.Lacks(
        $"times such as {Timestamps.Example}", "Name it with --columns time=COLUMN, and give an unusual spelling with --time-format.");

    /// <summary>The end of an interval that starts in this column, or null.</summary>
    public TimeColumn? FindEnd() => table.Choice.Of("end", table) is { } given ? (given is [] ? null : new TimeColumn(table, given))
        : Among(table, table.HasHeader ? table.AllNamed(ColumnNames.End) : [columns[^1] + columns.Length], IsMomentOrSerial)
            .FirstOrDefault();

    /// <summary>Whether a column is part of the time.</summary>
    public bool Takes(int column) => columns.Contains(column);

    public string TextOf(TableRow row) => WithoutOffset(row) is var text && _offset >= 0 && TimeShape.LacksZone(text)
        ? $"{text} {row[_offset]}".TrimEnd()
        : text;

    /// <summary>A reader for the column's times, which can look through the column to settle a date such as 03/04/2026.</summary>
    public Timestamps Reader(DateTimeZone zone) => new(
        columns.Select(column => ColumnNames.ZoneIn(table.HeadingOf(column))).LastOrDefault(named => named is not null)
            ?? table.AllNamed(ColumnNames.Zone).Select(OnlyZoneIn).FirstOrDefault() ?? zone,
        table.Path,
        () => table.Preview().Select(TextOf),
        table.Options);

    /// <summary>Reads the row's time, or skips the row.</summary>
    public bool TryRead(TableRow row, Timestamps times, RowTally tally, out long utcMs)
    {
        tally.HasZoneColumn = _hasZoneColumn;
        if (times.TryParse(TextOf(row), out utcMs))
        {
            return true;
        }

        tally.Skip(row.Line, "with no readable time", FaultOf(row));
        return false;
    }

    /// <summary>Why the row's time cannot be read, as a clause.</summary>
    public string FaultOf(TableRow row)
    {
        const string Cure = "Give the workbook itself, or give the column the format yyyy-mm-dd hh:mm:ss.000 and save it again";
        string text = TextOf(row);
        string fault = table.Options.TimeFormat is { } pattern ? $"which does not fit the time format {Excerpt.Of(pattern)}"
            : TimeShape.Serial(text) is not null ? $"a spreadsheet's number for {DayOf(text)}, with too few decimals. {Cure}"
            : row[columns[^1]] is [_, _, ':', _, _, '.' or ',', _] ? $"only minutes and seconds, as a spreadsheet shortens a time. {Cure}"
            : TimeShape.IsDate(text) ? "a date with no time of day"
            : $"not {Expected}; --time-format takes other spellings";
        return $"{Name} is {Excerpt.Of(text)}, {fault}";
    }

    private string WithoutOffset(TableRow row)
    {
        string first = row[columns[0]];
        if (table.Options.TimeFormat is not null)
        {
            return string.Join(' ', columns.Select(column => row[column])).Trim();
        }

        string clock = columns.Length == 1 ? "" : string.Join(' ', columns.Skip(1).Select(column => row[column])).Trim();
        if (clock == "")
        {
            return TakesDates && !TimeShape.IsSerialTime(first) && DayOf(first) is var day && TimeShape.IsDate(day)
                ? $"{day} 12:00"
                : first;
        }

        // A spreadsheet keeps a time of day as a fraction of a day, and pandas writes a date as its midnight.
        return clock is ['0', '.' or ',', ..] && TimeShape.Serial(first) is not null ? first[..5] + clock[1..]
            : IsHalfOfDay(clock) ? $"{first} {clock}"
            : first == "" || !TimeShape.IsClock(clock) ? clock
            : first.IndexOf("00:00", StringComparison.Ordinal) is > 0 and int midnight ? $"{first[..(midnight - 1)]} {clock}"
            : $"{DayOf(first)} {clock}";
    }

    /// <summary>The zone, such as Europe/Berlin, that all of the column's first rows name; or null.</summary>
    private DateTimeZone? OnlyZoneIn(int column) => table.Sample.Select(row => row[column]).Distinct().ToArray() is [string name]
        && name.Contains('/') ? DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) : null;

    private static string DayOf(string cell) => TimeShape.Serial(cell)?.ToString("uuuu-MM-dd", null) ?? cell;

    private static bool IsHalfOfDay(string cell) => cell.Length <= 4 && cell.ToUpperInvariant() is "AM" or "PM" or "A.M." or "P.M.";

    private static bool IsMomentOrSerial(string cell) => TimeShape.IsMoment(cell) || TimeShape.IsSerialTime(cell);

    /// <summary>The different times that these columns hold.</summary>
    private static TimeColumn[] Among(Table table, IEnumerable<int> candidates, Func<string, bool> isMoment)
    {
        // A gait mat dates only the first of a test's rows, so empty cells do not count.
        bool Holds(int column, Func<string, bool> test) => table.Sample.Count(row => test(row[column])) is > 0 and int passed
            && passed * 2 >= table.Sample.Count(row => row[column] != "");
        Func<string, WrittenTime?>? byFormat = table.Options.TimeFormat is { } pattern ? TimeSpelling.ByPattern(pattern) : null;
        IEnumerable<int[]> Spans(int column)
        {
            if (byFormat is not null)
            {
                return new int[][] { [column], [column - 1, column] }
                    .Where(span => table.Sample.Any(row => byFormat(new TimeColumn(table, span).TextOf(row)) is not null));
            }

            int[] half = [.. table.AllNamed(["ampm"]).Prepend(column + 1).Where(near => table.Holds(near, IsHalfOfDay)).Take(1)];
            IEnumerable<int> dates = table.AllNamed(ColumnNames.Date).Where(date => date != column)
                .Concat(new[] { column - 1, column + 1 }.Where(near => table.Holds(near, cell => TimeShape.IsDate(cell))));
            return Holds(column, TimeShape.IsClock) ? dates.Select(date => (int[])[date, column, .. half])
                : Holds(column, isMoment) ? [[column, .. half]]
                : [];
        }

        TimeColumn[] all = [.. candidates.SelectMany(column => Spans(column).Take(1)).Select(span => new TimeColumn(table, span))];
        return
        [
            .. all.Where(time => time.Columns.Length > 1 || !all.Any(other => other != time && other.Takes(time.Columns[0])))
                .DistinctBy(time => string.Join('\n', table.Sample.Select(time.TextOf))),
        ];
    }
}
