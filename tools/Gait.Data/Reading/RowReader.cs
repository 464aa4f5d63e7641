using System.Text.RegularExpressions;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>
/// Turns a table's lines into rows. It decides where a row ends, since a stray quotation mark or # would hide the rows behind it.
/// </summary>
internal sealed partial class RowReader(TableLayout layout, Func<string[], bool> isRow, RowTally tally)
{
    private const int MaxCellLines = 100;

    private readonly List<string> _ahead = [];
    private long _line;
    private bool _warnedOfQuote;

    /// <summary>The rows below the header, without empty rows, rules, comments and repeats of the header.</summary>
    public IEnumerable<TableRow> Rows(IEnumerable<string> lines)
    {
        using IEnumerator<string> reader = lines.GetEnumerator();
        string? header = null;
        while (Peek(1, reader) is { } text)
        {
            _ahead.RemoveAt(0);
            long line = ++_line;
            if (!HasContent().IsMatch(text))
            {
                continue;
            }

            string[] cells = layout.Splitter.Split(text, out bool hasOpenQuote);
            if (line <= layout.HeaderLine)
            {
                header = text;
                SkipIfRow(line, cells, "above the header", "it stands above the header; move the header to the top");
                continue;
            }

            if (text.TrimStart('\uFEFF') == header)
            {
                continue;
            }

            // A first cell such as #12 numbers a row. Where the # stands before the row's time, the row was commented out.
            if (cells[0].StartsWith('#') && !(cells[0].Length > 1 && isRow(cells) && !isRow(Uncommented(text)[..1])
                && !TimeShape.IsDate(cells[0][1..].Trim())))
            {
                SkipIfRow(line, Uncommented(text), "commented out", "it starts with #, which makes it a comment");
                continue;
            }

            if (hasOpenQuote)
            {
                text = WithRestOfCell(text, reader);
                cells = layout.Splitter.Split(text);
            }

            tally.Read++;
            yield return new TableRow(line, text, cells);
        }
    }

    [GeneratedRegex(@"[\p{L}\p{Nd}]")]
    private static partial Regex HasContent();

    private string[] Uncommented(string text) => layout.Splitter.Split(text[(text.IndexOf('#') + 1)..]);

    private void SkipIfRow(long line, string[] cells, string reason, string detail)
    {
        bool filled = layout.HeaderLine == 0
            ? cells.Length > 1 && (TimeShape.IsMoment(cells[0]) || TimeShape.IsDate(cells[0]))
            : cells.Length == layout.Names.Length && cells.Count(cell => cell != "") * 2 > cells.Length;
        if (filled && isRow(cells))
        {
            tally.Read++;
            tally.Skip(line, reason, detail);
        }
    }

    /// <summary>A quoted cell may hold line ends. Where its lines look like rows, or it never ends, the mark was a stray one.</summary>
    private string WithRestOfCell(string text, IEnumerator<string> reader)
    {
        string joined = text;
        for (int taken = 1; taken <= MaxCellLines && Peek(taken, reader) is { } next && !LooksLikeRow(next); taken++)
        {
            joined += $"\n{next}";
            layout.Splitter.Split(joined, out bool stillOpen);
            if (!stillOpen)
            {
                _ahead.RemoveRange(0, taken);
                _line += taken;
                return joined;
            }
        }

        if (!_warnedOfQuote)
        {
            _warnedOfQuote = true;
            tally.Warn(_line, "a quotation mark is not closed within its row. It was read as a plain character, as were any later "
                + "ones of the kind, so that it swallows no rows.");
        }

        return text;
    }

    private bool LooksLikeRow(string text) => layout.Splitter.Split(text) is { Length: > 1 } cells && isRow(cells);

    private string? Peek(int count, IEnumerator<string> reader)
    {
        while (_ahead.Count < count && reader.MoveNext())
        {
            _ahead.Add(reader.Current);
        }

        return count <= _ahead.Count ? _ahead[count - 1] : null;
    }
}
