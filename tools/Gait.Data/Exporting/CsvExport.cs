using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Gait.Data.Exporting;

internal static class CsvExport
{
    /// <summary>Put before text that a spreadsheet would run as a formula.</summary>
    public const char TextMark = '\'';

    private const string FormulaStarts = "=+-@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20";

    /// <summary>Some spreadsheets split on semicolons and tabs as well.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\";\t\r\n");

    public static void Write(ExportTable table, TextWriter output, bool withHeader = true)
    {
        var style = new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using var csv = new CsvWriter(output, style, leaveOpen: true);
        foreach (object?[] row in withHeader ? table.Rows.Prepend([.. table.Columns]) : table.Rows)
        {
            foreach (object? cell in row)
            {
                // The library's own guard would also turn a direction of -1 into text.
                string field = cell is string text ? AsText(text) : ExportTable.Figure(cell);
                csv.WriteField(field, shouldQuote: field.AsSpan().ContainsAny(NeedQuotes) || field is [' ', ..] or [.., ' ']);
            }

            csv.NextRecord();
        }
    }

    private static string AsText(string text) =>
        text.TrimStart(' ') is [char first, ..] && FormulaStarts.Contains(first) ? TextMark + text : text;
}
