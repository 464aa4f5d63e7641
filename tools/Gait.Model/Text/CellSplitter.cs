using System.Text;
using System.Text.RegularExpressions;

namespace Gait.Model.Text;

/// <summary>One way in which a line is parted into cells. Cells come trimmed and without their quotation marks.</summary>
internal sealed partial class CellSplitter
{
    private const char AnyGap = ' ';
    private const char WideGap = '\n';

    private readonly char _delimiter;
    private readonly string[] _wholeNames;

    private CellSplitter(char delimiter, params IEnumerable<string> wholeNames)
    {
        _delimiter = delimiter;
        _wholeNames = [.. wholeNames.Where(name => name.Any(IsSeparator)).OrderByDescending(name => name.Length)];
    }

    /// <summary>The strictest come first. Then come columns lined up with runs of tabs or spaces, and last <see cref="Words"/>.</summary>
    public static IReadOnlyList<CellSplitter> All { get; } = [new('\t'), new(';'), new('|'), new(','), new(WideGap), Words([])];

    public bool IsDelimited => _delimiter is not (AnyGap or WideGap);

    public bool IsWords => _delimiter == AnyGap;

    /// <summary>Parts at any spaces, tabs, commas and semicolons, but keeps a date with its time, and each of these names, whole.</summary>
    public static CellSplitter Words(IEnumerable<string> wholeNames) => new(AnyGap, wholeNames);

    // Joining files leaves byte-order marks inside, and a power cut leaves zeros.
    public static bool IsSeparator(char c) => char.IsWhiteSpace(c) || c is ',' or ';' or '"' or '\uFEFF' or '\0';

    public bool Occurs(string line) => !IsDelimited || line.Contains(_delimiter);

    /// <summary>A quotation mark that is not closed stays in its cell, and hides no delimiter.</summary>
    public string[] Split(string line) => Split(line, out _);

    public string[] Split(string line, out bool hasOpenQuote)
    {
        hasOpenQuote = false;
        return IsDelimited ? Delimited(line, ref hasOpenQuote)
            : IsWords ? Worded(line)
            : Array.ConvertAll(WideGaps().Split(line.Trim()), cell => Trim(cell).Trim('"').ToString());
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim().Trim("\uFEFF\0\u200B\u001A").Trim();

    /// <summary>Takes a quoted cell's text off <paramref name="rest"/>, or returns null if its quotation mark is not closed.</summary>
    private static string? TakeQuoted(scoped ref ReadOnlySpan<char> rest)
    {
        var text = new StringBuilder();
        for (ReadOnlySpan<char> inside = rest.TrimStart()[1..]; inside.IndexOf('"') is >= 0 and int quote; inside = inside[(quote + 2)..])
        {
            text.Append(inside[..quote]);
            if (inside[(quote + 1)..] is not ['"', ..])
            {
                rest = inside[(quote + 1)..];
                return text.ToString();
            }

            text.Append('"');
        }

        return null;
    }

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGaps();

    private string[] Delimited(ReadOnlySpan<char> rest, ref bool hasOpenQuote)
    {
        List<string> cells = [];
        for (int end = 0; end >= 0; rest = rest[(end + 1)..])
        {
            rest = rest.TrimStart(" \uFEFF");
            string? quoted = null;
            if (rest is ['"', ..])
            {
                quoted = TakeQuoted(ref rest);
                hasOpenQuote |= quoted is null;
            }

            end = rest.IndexOf(_delimiter);
            ReadOnlySpan<char> bare = end < 0 ? rest : rest[..end];
            cells.Add(Trim(quoted is null ? bare : string.Concat(quoted, bare)).ToString());
        }

        return [.. cells];
    }

    private string[] Worded(ReadOnlySpan<char> rest)
    {
        List<string> cells = [];
        while (rest.Length > 0)
        {
            int length = IsSeparator(rest[0]) ? 0 : WordLength(rest);
            if (length > 0)
            {
                cells.Add(rest[..length].ToString());
            }

            rest = rest[Math.Max(1, length)..];
        }

        return [.. cells];
    }

    private int WordLength(ReadOnlySpan<char> text)
    {
        foreach (string name in _wholeNames)
        {
            if (text.StartsWith(name, StringComparison.OrdinalIgnoreCase) && (text.Length == name.Length || IsSeparator(text[name.Length])))
            {
                return name.Length;
            }
        }

        int end = TimeShape.LengthAt(text);
        while (end < text.Length && !IsSeparator(text[end]))
        {
            end++;
        }

        return end;
    }
}
