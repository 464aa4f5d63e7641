using System.Globalization;
using Gait.Model;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>
/// A table as people save it: text with any usual delimiter or a workbook, with titles, with a header or without. Its columns are
/// found by name where it has a header, and by the content of its first rows where it has none. It holds no file open.
/// </summary>
internal sealed class Table
{
    private const int SampleLines = 1000;

    private readonly Source _source;
    private readonly TableLayout _layout;
    private readonly string[] _keys;

    private Table(Source source, TableLayout layout)
    {
        (_source, _layout, Choice) = (source, layout, new ColumnChoice(source.Options.Columns));
        _keys = Array.ConvertAll(layout.Names, ColumnNames.KeyOf);
        Head = [.. new RowReader(layout, source.IsRow, Unheard()).Rows(source.Head)];
        TableRow[] dated = [.. Head.Where(row => source.IsRow(row.Cells))];
        Sample = dated.Length > 0 ? dated : Head;
        Width = HasHeader ? _keys.Length : Sample.CountBy(row => row.Cells.Length).OrderBy(width => width.Value).LastOrDefault().Key;
    }

    public string Path => _source.Path;

    public ReadingOptions Options => _source.Options;

    public ColumnChoice Choice { get; }

    /// <summary>A table with more rows is refused. A reader that holds its rows in memory sets this.</summary>
    public long MostRows { get; set; } = long.MaxValue;

    public bool HasHeader => _layout.HeaderLine > 0;

    /// <summary>The number of columns: the header's, or that of most rows.</summary>
    public int Width { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Width);

    /// <summary>The first rows, good and bad.</summary>
    public IReadOnlyList<TableRow> Head { get; }

    /// <summary>Those of the first rows that look like data, or all of them if none does.</summary>
    public IReadOnlyList<TableRow> Sample { get; }

    /// <summary>The cells of the lines above the header.</summary>
    public IEnumerable<string[]> Titles => _source.Head.Take(_layout.HeaderLine - 1).Select(line => _layout.Splitter.Split(line));

    /// <summary>A sentence that lists the columns, for a user who must choose.</summary>
    public string Listing => $"The columns are {string.Join(", ", Columns.Take(Excerpt.MaxListed).Select(column => HasHeader
        ? $"{column + 1} {Excerpt.Of(HeadingOf(column))}"
        : $"{column + 1} {Excerpt.Of(Sample[0][column])}"))}{(Width > Excerpt.MaxListed ? " and more" : "")}.";

    /// <param name="path">The file.</param>
    /// <param name="options">What the user has said of it.</param>
    /// <param name="isRow">Tells a row of data from a title or a header. By default, a row is what has a time.</param>
    /// <param name="headerKey">A name that marks the header, in a table whose columns are none of those of a log.</param>
    public static Table Open(string path, ReadingOptions? options = null, Func<string[], bool>? isRow = null, string? headerKey = null)
    {
        options ??= ReadingOptions.None;
        isRow ??= HasTime;
        if (options.TimeFormat is { } pattern)
        {
            (Func<string, WrittenTime?> parse, Func<string[], bool> isUsualRow) = (TimeSpelling.ByPattern(pattern), isRow);
            isRow = cells => isUsualRow(cells) || cells.Concat(cells.Zip(cells.Skip(1), (date, clock) => $"{date} {clock}"))
                .Any(cell => parse(cell) is not null);
        }

        string? sheet = Workbook.IsOne(path) ? Workbook.SheetOf(path, options.Sheet, SampleLines, isRow) : null;
        IEnumerable<string> Lines(Action<double>? progress) =>
            sheet is null ? TextFile.Lines(path, progress, options.Encoding) : Workbook.Lines(path, sheet, progress);
        var source = new Source(path, options, Lines, [.. Lines(null).Take(SampleLines)], isRow);
        return new Table(source, TableLayout.Of(source.Head, isRow, headerKey is null ? [.. new ColumnChoice(options.Columns).Keys] : [headerKey]));
    }

    public static bool HasTime(string[] cells) =>
        cells.Any(TimeShape.IsMoment) || cells.Any(TimeShape.IsSerialTime)
        || (cells.Any(TimeShape.IsClock) && cells.Any(cell => TimeShape.IsDate(cell) || TimeShape.Serial(cell) is not null));

    /// <summary>The same file as words, with no header. <paramref name="wholeNames"/> stay whole although they hold spaces.</summary>
    public Table AsWords(IEnumerable<string> wholeNames) => new(_source, new(CellSplitter.Words(wholeNames), 0, []));

    /// <summary>The column's name as it was written; empty without one.</summary>
    public string HeadingOf(int column) => _layout.Names.ElementAtOrDefault(column) ?? "";

    public string KeyOf(int column) => _keys.ElementAtOrDefault(column) ?? "";

    /// <summary>The column as messages call it.</summary>
    public string NameOf(int column) => KeyOf(column) != "" ? Excerpt.Of(HeadingOf(column))[1..^1] : $"column {column + 1}";

    /// <summary>The columns as --columns takes them: by a name that needs no quoting, or else by number.</summary>
    public string ValueFor(params int[] columns) => string.Join('+', columns.Select(column =>
        HeadingOf(column) is [>= 'A' and <= 'z', ..] name && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
        && _keys.Count(key => key == _keys[column]) == 1 ? name : $"{column + 1}"));

    /// <summary>The columns that have these keys, in the keys' order.</summary>
    public IEnumerable<int> AllNamed(IEnumerable<string> keys) => keys.SelectMany(key => Columns.Where(column => KeyOf(column) == key));

    /// <summary>The column with the first of these keys that the header has, or -1. A name that stands twice is refused.</summary>
    public int Named(params string[] keys) => AllNamed(keys.Where(key => key != "")).ToArray() switch
    {
        [int first, int second, ..] when _keys[first] == _keys[second] => throw new BadInputException(
            $"{Path}, line {_layout.HeaderLine}: two columns are named {NameOf(first)}. Rename one, or give its number with --columns."),
        var columns => columns.FirstOrDefault(-1),
    };

    /// <summary>Whether the column's cell passes the test in at least half of the sample.</summary>
    public bool Holds(int column, Func<string, bool> test) => Sample.Count > 0 && Sample.Count(row => test(row[column])) * 2 >= Sample.Count;

    /// <summary>Whether the column only numbers the rows, as pandas and R have it. Rows may have been filtered out.</summary>
    public bool IsIndex(int column)
    {
        long[] numbers =
            [.. Sample.Select(row => long.TryParse(row[column], NumberStyles.None, CultureInfo.InvariantCulture, out long n) ? n : -1)];
        return column == 0 && !numbers.Contains(-1) && numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
    }

    /// <summary>Streams the rows below the header, and counts them.</summary>
    public IEnumerable<TableRow> Rows(RowTally tally, Action<double>? progress = null) =>
        new RowReader(_layout, _source.IsRow, tally).Rows(_source.Lines(progress)).Select(row => row.Line <= MostRows ? row
            : throw new BadInputException($"{Path} has over {MostRows} rows, which no file of this kind has. Is it the right one?"));

    /// <summary>The rows for a look ahead, which counts and warns of nothing.</summary>
    public IEnumerable<TableRow> Preview() => Rows(Unheard());

    /// <summary>Skips a row with more cells than columns, in which a bare decimal comma would turn 1,25 into 1.</summary>
    public bool SkipIfTooWide(TableRow row, RowTally tally)
    {
        bool tooWide = row.Cells.Length > Width && row.Cells.Skip(Width).Any(cell => cell != "");
        if (tooWide)
        {
            tally.Skip(
                row.Line, "with too many cells", $"{row.Cells.Length} cells under {Width} columns; quote a cell that holds the delimiter");
        }

        return tooWide;
    }

    /// <summary>Skips a row because a cell is not <paramref name="expected"/>, such as "a number".</summary>
    public void Skip(TableRow row, int column, string expected, RowTally tally) =>
        tally.Skip(row.Line, $"with a fault in {NameOf(column)}", $"{NameOf(column)} is {Excerpt.Of(row[column])}, not {expected}");

    /// <summary>The refusal of a table that lacks a column.</summary>
    /// <param name="content">What the column would hold, such as "times".</param>
    /// <param name="cure">What the user can do, as a sentence.</param>
    public BadInputException Lacks(string content, string cure) => new(HasHeader
        ? $"{Path}, line {_layout.HeaderLine}: the header has no column of {content}. {Listing} {cure}"
        : $"{Path} has no header, and its content shows no column of {content}. {(Sample.Count > 0 ? $"{Listing} " : "")}{cure}");

    /// <summary>The one candidate for a role, or the default without any. Several are put to the user as a question.</summary>
    public T? Only<T>(string role, IEnumerable<T> candidates, Func<T, int[]> columnsOf)
    {
        T[] all = [.. candidates];
        return all.Length <= 1 ? all.FirstOrDefault() : throw new BadInputException(
            $"{Path}: the {role} could be in {string.Join(" or in ", all.Select(each => NameOf(columnsOf(each)[^1])))}, as in line "
            + $"{Sample[0].Line}: {Excerpt.Of(Sample[0].Text)}. Say which, with "
            + $"{string.Join(" or ", all.Select(each => $"--columns {Excerpt.Of(Choice.With(role, ValueFor(columnsOf(each))))}"))}.");
    }

    private RowTally Unheard() => new(Path, _ => { });

    /// <summary>The file, before it is parted into cells.</summary>
    private sealed record Source(
        string Path, ReadingOptions Options, Func<Action<double>?, IEnumerable<string>> Lines, string[] Head, Func<string[], bool> IsRow);
}

/// <summary>One row of a <see cref="Table"/>.</summary>
/// <param name="Line">The line of the file on which it starts.</param>
/// <param name="Text">The row as it was written.</param>
/// <param name="Cells">Its cells.</param>
internal readonly record struct TableRow(long Line, string Text, string[] Cells)
{
    /// <summary>The cell; empty where the row has none, or the column is -1.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>Takes a number that may be followed by its <paramref name="unit"/>, as in "4,2 s".</summary>
    public bool TryNumber(int column, string unit, out double value)
    {
        string cell = this[column];
        return Numbers.TryParse(cell.EndsWith(unit, StringComparison.Ordinal) ? cell[..^unit.Length] : cell, out value);
    }
}
