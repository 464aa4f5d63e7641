using System.Globalization;
using System.IO.Compression;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Gait.Model;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>Reads a sheet of an Excel workbook as lines with tabs between the cells, so that it is a table like any other.</summary>
internal static class Workbook
{
    private const long MostCells = 30_000_000;
    private const int MostRows = 1 << 20;

    // The library holds a workbook's texts and styles in memory, and streams only its sheets.
    private const long MostHeldBytes = 32 << 20;

    public static bool IsOne(string path)
    {
        using FileStream file = TextFile.OpenBytes(path);
        return (file.ReadByte(), file.ReadByte(), file.ReadByte()) is ('P', 'K', 3) or (0xD0, 0xCF, 0x11);
    }

    /// <summary>The sheet that was asked for, or else the only visible one that has rows of data among its first lines.</summary>
    public static string SheetOf(string path, string? asked, int lines, Func<string[], bool> isRow) => Guarded(path, () =>
    {
        using IExcelDataReader book = Open(path);
        List<(string Name, bool HasRows)> sheets = [];
        do
        {
            sheets.Add((book.Name, book.VisibleState == "visible" && Rows(path, book, null).Take(lines).Any(isRow)));
        }
        while (book.NextResult());

        string[] likely =
        [
            .. sheets.Where(sheet => asked is null ? sheet.HasRows : sheet.Name.Equals(asked, StringComparison.OrdinalIgnoreCase))
                .Select(sheet => sheet.Name),
        ];
        string options = string.Join(" or ", sheets.Where(sheet => asked is not null || sheet.HasRows)
            .Select(sheet => $"--sheet {Excerpt.Of(sheet.Name)}"));
        return likely is [string only] ? only
            : asked is not null ? throw new BadInputException($"{path} has no sheet {Excerpt.Of(asked)}. Give {options}.")
            : likely is [] ? sheets[0].Name
            : throw new BadInputException($"{path} has rows on {likely.Length} sheets. Say which one to read, with {options}.");
    });

    public static IEnumerable<string> Lines(string path, string sheet, Action<double>? progress)
    {
        using IExcelDataReader book = Guarded(path, () => Open(path));
        while (book.Name != sheet && Guarded(path, book.NextResult))
        {
        }

        foreach (string[] cells in Rows(path, book, progress))
        {
            yield return string.Join('\t', cells.Select(cell => cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell));
        }
    }

    private static IExcelDataReader Open(string path)
    {
        using (FileStream file = TextFile.OpenBytes(path))
        {
            // The framework unpacks no more of a part than the length that the archive gives for it.
            using ZipArchive? zip = file.ReadByte() == 'P' ? new ZipArchive(file) : null;
            TextFile.RefuseEndless(path, file.Length, zip?.Entries.Sum(part => Math.Clamp(part.Length, 0, 1L << 40)) ?? 0);
            long heldBytes = zip?.Entries.Where(part => part.Name.EndsWith(".xml", StringComparison.Ordinal)
                && !part.FullName.Contains("worksheets/", StringComparison.Ordinal)).Sum(part => part.Length) ?? file.Length;
            if (heldBytes > MostHeldBytes)
            {
                throw TooLarge(path);
            }
        }

        return ExcelReaderFactory.CreateReader(TextFile.OpenBytes(path));
    }

    private static IEnumerable<string[]> Rows(string path, IExcelDataReader book, Action<double>? progress)
    {
        if (book.RowCount > MostRows || (long)book.RowCount * book.FieldCount > MostCells)
        {
            throw TooLarge(path);
        }

        for (int row = 1; Guarded(path, book.Read); row++)
        {
            progress?.Invoke((double)row / book.RowCount);
            yield return [.. Enumerable.Range(0, book.FieldCount).Select(column => TextOf(book, column))];
        }
    }

    private static string TextOf(IExcelDataReader book, int column) => book.GetValue(column) switch
    {
        // A time of day without a date lies on the spreadsheet's day 0, and a date without one at midnight.
        DateTime { Year: <= 1904 } clock => $"{clock:HH:mm:ss.fff}",
        DateTime { TimeOfDay.Ticks: 0 } day when !book.GetNumberFormatString(column).Contains(':') => $"{day:yyyy-MM-dd}",
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\t', ' '),
    };

    private static BadInputException TooLarge(string path) => new($"{path} is too large to be read as a workbook. Save its sheet as CSV.");

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException)
        {
            throw TooLarge(path);
        }
        catch (Exception e) when (e is ExcelReaderException or InvalidDataException or XmlException or FormatException or OverflowException
            or ArgumentException or IndexOutOfRangeException or InvalidOperationException or EndOfStreamException)
        {
            throw new BadInputException(
                $"{path} is damaged, has a password, or is an archive but no Excel workbook. Unpack it, or save it as .xlsx or CSV.", e);
        }
    }
}
