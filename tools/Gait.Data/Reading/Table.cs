using System.Globalization;
using Gait.Model;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>
/// A table as people save it: any usual delimiter, with titles, with a header or without. Its columns are found by name where
/// it has a header, and by the content of its first rows where it has none. It holds no file open.
/// </summary>
internal sealed class Table
{
    private const int SampleLines = 1000;
    private const int MaxNamesListed = 12;

    private readonly string[] _head;
    private readonly TableLayout _layout;
    private readonly Func<string[], bool> _isRow;
    private readonly string[] _keys;

    private Table(string path, string[] head, TableLayout layout, Func<string[], bool> isRow)
    {
        (Path, _head, _layout, _isRow) = (path, head, layout, isRow);
        _keys = Array.ConvertAll(layout.Names, ColumnNames.KeyOf);
        Head = [.. new RowReader(new StringReader(string.Join('\n', head)), layout, isRow, Unheard()).Rows()];
        Sample = [.. Head.Where(row => isRow(row.Cells))];
        Width = HasHeader ? _keys.Length : Sample.CountBy(row => row.Cells.Length).OrderBy(width => width.Value).LastOrDefault().Key;
    }

    public string Path { get; }

    /// <summary>The order of a date such as 03/04/26, where the user has given it.</summary>
    public DateOrder DateOrder { get; private init; }

    public bool HasHeader => _layout.HeaderLine > 0;

    /// <summary>The number of columns: the header's, or that of most rows.</summary>
    public int Width { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Width);

    /// <summary>The first rows, good and bad.</summary>
    public IReadOnlyList<TableRow> Head { get; }

    /// <summary>Those of the first rows that look like data.</summary>
    public IReadOnlyList<TableRow> Sample { get; }

    /// <summary>The cells of the lines above the header.</summary>
    public IEnumerable<string[]> Titles => _head.Take(_layout.HeaderLine - 1).Select(line => _layout.Splitter.Split(line));

    /// <param name="path">The file.</param>
    /// <param name="isRow">Tells a row of data from a title or a header. By default, a row is what has a time.</param>
    /// <param name="dateOrder">The order of its dates, where that is known.</param>
    public static Table Open(string path, Func<string[], bool>? isRow = null, DateOrder dateOrder = DateOrder.Unknown)
    {
        isRow ??= HasTime;
        using TextReader reader = TextFile.Open(path, notUtf8: () => { });
        List<string> head = [];
        while (head.Count < SampleLines && reader.ReadLine() is { } line)
        {
            head.Add(line);
        }

        TableLayout layout = head.Count == 0 ? new(CellSplitter.All[0], 0, []) : TableLayout.Of(head, isRow);
        return new Table(path, [.. head], layout, isRow) { DateOrder = dateOrder };
    }

    public static bool HasTime(string[] cells) =>
        cells.Any(TimeShape.IsMoment) || cells.Any(SerialDate.IsTime) || (cells.Any(TimeShape.IsClock) && cells.Any(TimeShape.IsDate));

    /// <summary>The same file as words, with no header. <paramref name="wholeNames"/> stay whole although they hold spaces.</summary>
    public Table AsWords(IEnumerable<string> wholeNames) =>
        new(Path, _head, new(CellSplitter.Words(wholeNames), 0, []), _isRow) { DateOrder = DateOrder };

    /// <summary>The column's name as it was written; empty without one.</summary>
    public string HeadingOf(int column) => _layout.Names.ElementAtOrDefault(column) ?? "";

    public string KeyOf(int column) => HasHeader ? _keys[column] : "";

    /// <summary>The column as messages call it.</summary>
    public string NameOf(int column) => HasHeader && _keys[column] != "" ? Excerpt.Of(_layout.Names[column])[1..^1] : $"column {column + 1}";

    /// <summary>The columns that have these keys, in the keys' order. A name that stands twice is refused when its turn comes.</summary>
    public IEnumerable<int> AllNamed(IEnumerable<string> keys)
    {
        foreach (string key in keys)
        {
            int column = Array.IndexOf(_keys, key);
            if (column >= 0)
            {
                yield return Array.LastIndexOf(_keys, key) == column ? column : throw new BadInputException(
                    $"{Path}, line {_layout.HeaderLine}: two columns are named {NameOf(column)}. Rename or remove one.");
            }
        }
    }

    /// <summary>The column with the first of these keys that the header has, or -1.</summary>
    public int Named(params string[] keys) => AllNamed(keys).FirstOrDefault(-1);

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
    public IEnumerable<TableRow> Rows(RowTally tally, Action<double>? progress = null)
    {
        bool isUtf8 = true;
        using TextReader reader = TextFile.Open(Path, progress, notUtf8: () => isUtf8 = false);
        foreach (TableRow row in new RowReader(reader, _layout, _isRow, tally).Rows())
        {
            yield return row;
        }

        if (!isUtf8)
        {
            tally.Warn("it is not UTF-8, and was read as Windows-1252. If a name comes out wrong, save it as UTF-8.");
        }
    }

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
    /// <param name="names">The names that it may have.</param>
    public BadInputException Lacks(string content, string names)
    {
        if (!HasHeader)
        {
            string first = (Sample.Count > 0 ? Sample : Head) is [TableRow row, ..] ? $": line {row.Line} is {Excerpt.Of(row.Text)}" : "";
            return new(
                $"{Path} has no header with a known name, and its content shows no column of {content}{first}. "
                + $"Add a header that names it {names}.");
        }

        string found = string.Join(", ", Columns.Take(MaxNamesListed).Select(NameOf)) + (Width > MaxNamesListed ? " and more" : "");
        return new($"{Path}, line {_layout.HeaderLine}: the header has no column of {content}. Name it {names}. The columns are {found}.");
    }

    private RowTally Unheard() => new(Path, _ => { });
}
