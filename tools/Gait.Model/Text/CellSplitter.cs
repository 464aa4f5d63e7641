using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Gait.Model.Text;

/// <summary>One way in which a line is parted into cells. Cells come trimmed and without their quotation marks.</summary>
internal sealed partial class CellSplitter
{
    private const char AnyGap = ' ';
    private const char WideGap = '\n';

    // Joining files leaves byte-order marks inside, and a power cut leaves zeros.
    private const string Blanks = " \t\r\n\u00A0\u202F\u3000\uFEFF\0\u200B\u001A";

    private static readonly char[] Padding = [.. Blanks];

    private readonly char _delimiter;
    private readonly string[] _wholeNames;
    private (OneRow Row, CsvParser Parser)? _csv;

    private CellSplitter(char delimiter, params IEnumerable<string> wholeNames)
    {
        _delimiter = delimiter;
        _wholeNames = [.. wholeNames.Where(name => name.AsSpan().ContainsAny(Separators)).OrderByDescending(name => name.Length)];
    }

    /// <summary>What stands between two words.</summary>
    public static SearchValues<char> Separators { get; } = SearchValues.Create($"{Blanks},;\"");

    public bool IsDelimited => _delimiter is not (AnyGap or WideGap);

    public bool IsWords => _delimiter == AnyGap;

    /// <summary>The strictest come first. Then come columns lined up with runs of tabs or spaces, and last <see cref="Words"/>.</summary>
    public static CellSplitter[] All() => [new('\t'), new(';'), new('|'), new(','), new(WideGap), Words([])];

    /// <summary>Parts at any spaces, tabs, commas and semicolons, but keeps a date with its time, and each of these names, whole.</summary>
    public static CellSplitter Words(IEnumerable<string> wholeNames) => new(AnyGap, wholeNames);

    public bool Occurs(string line) => !IsDelimited || line.Contains(_delimiter);

    /// <summary>A quotation mark that is not closed stays in its cell, and hides no delimiter.</summary>
    public string[] Split(string line) => Split(line, out _);

    public string[] Split(string line, out bool hasOpenQuote)
    {
        hasOpenQuote = false;
        return IsWords ? Worded(line)
            : IsDelimited ? Array.ConvertAll(Delimited(line.TrimStart('\uFEFF'), out hasOpenQuote), cell => cell.Trim(Padding))
            : Array.ConvertAll(WideGaps().Split(line.Trim()), cell => cell.Trim(Padding).Trim('"'));
    }

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGaps();

    private string[] Delimited(string line, out bool hasOpenQuote)
    {
        (OneRow row, CsvParser parser) = _csv ??= NewParser();
        row.Offer(line);
        string[] cells = parser.Read() ? parser.Record! : [""];
        hasOpenQuote = row.WasOverrun;
        _csv = hasOpenQuote ? null : _csv;
        return hasOpenQuote ? line.Split(_delimiter) : cells;
    }

    private (OneRow, CsvParser) NewParser()
    {
        var row = new OneRow();
        return (row, new CsvParser(row, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{_delimiter}",
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
        }));
    }

    private string[] Worded(ReadOnlySpan<char> rest)
    {
        List<string> cells = [];
        while (rest.IndexOfAnyExcept(Separators) is >= 0 and int start)
        {
            int length = WordLength(rest[start..]);
            cells.Add(rest.Slice(start, length).ToString());
            rest = rest[(start + length)..];
        }

        return [.. cells];
    }

    private int WordLength(ReadOnlySpan<char> text)
    {
        foreach (string name in _wholeNames)
        {
            if (text.StartsWith(name, StringComparison.OrdinalIgnoreCase)
                && (text.Length == name.Length || Separators.Contains(text[name.Length])))
            {
                return name.Length;
            }
        }

        int time = TimeShape.LengthAt(text);
        return text[time..].IndexOfAny(Separators) is >= 0 and int more ? time + more : text.Length;
    }

    /// <summary>Hands the parser one row at a time, so that a stray quotation mark cannot swallow the rows after it.</summary>
    private sealed class OneRow : TextReader
    {
        private ReadOnlyMemory<char> _rest;

        /// <summary>Whether the parser wanted more than the row.</summary>
        public bool WasOverrun { get; private set; }

        public void Offer(string row) => _rest = $"{row}\n".AsMemory();

        public override int Read(char[] buffer, int index, int count)
        {
            WasOverrun |= _rest.IsEmpty;
            int taken = Math.Min(count, _rest.Length);
            _rest.Span[..taken].CopyTo(buffer.AsSpan(index));
            _rest = _rest[taken..];
            return taken;
        }
    }
}
