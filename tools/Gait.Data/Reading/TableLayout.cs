using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>How a table's lines are parted into cells, and where its header is.</summary>
/// <param name="Splitter">Parts the lines.</param>
/// <param name="HeaderLine">The header's line, counted from 1; 0 for a table without one.</param>
/// <param name="Names">The columns' names; empty without a header.</param>
internal sealed record TableLayout(CellSplitter Splitter, int HeaderLine, string[] Names)
{
    public const int MaxTitleLines = 50;

    private const int TellingLines = 150;

    /// <param name="head">The file's first lines.</param>
    /// <param name="isRow">Whether cells look like a row of data.</param>
    /// <param name="givenKeys">The names that the user has given for columns.</param>
    public static TableLayout Of(IReadOnlyList<string> head, Func<string[], bool> isRow, string[] givenKeys)
    {
        string[] lines = [.. head.Take(TellingLines)];
        Reading[] readings =
        [
            .. CellSplitter.All().Where(splitter => splitter.IsWords || lines.Any(splitter.Occurs))
                .Select(splitter => new Reading(splitter, lines, isRow)),
        ];

        // A splitter that is not the file's still finds the odd row, as in a title with a date.
        int mostRows = readings.Max(reading => reading.Rows);
        Reading[] fitting = [.. readings.Where(reading => reading.Rows * 2 >= mostRows || reading.NamesSeveral)];
        var headers = fitting
            .SelectMany(reading => reading.Headers(givenKeys))
            .OrderByDescending(header => (!header.Layout.Splitter.IsWords, header.Known, header.FittingRows));
        return headers.Select(header => header.Layout).FirstOrDefault()
            ?? new(readings.Where(reading => reading.Rows * 10 >= mostRows * 9).MaxBy(reading => reading.Parts)!.Splitter, 0, []);
    }

    /// <summary>The top of the file as one splitter parts it.</summary>
    private sealed class Reading
    {
        private readonly string[][] _cells;
        private readonly bool[] _isRow;

        public Reading(CellSplitter splitter, string[] lines, Func<string[], bool> isRow)
        {
            Splitter = splitter;
            _cells = Array.ConvertAll(lines, line => splitter.Split(line));
            _isRow = Array.ConvertAll(_cells, cells => cells.Length > 1 && isRow(cells));
            Rows = _isRow.Count(row => row);

            // Rows whose times cannot be read are still that header's rows, and their faults are told by its names.
            NamesSeveral = splitter.IsDelimited && _cells.Index().Take(MaxTitleLines).Any(line =>
                line.Item.Count(ColumnNames.IsKnown) > 1 && _cells.Skip(line.Index + 1).Any(row => row.Length == line.Item.Length));
        }

        public CellSplitter Splitter { get; }

        public int Rows { get; }

        /// <summary>Whether it parts any line at all.</summary>
        public bool Parts => _cells.Any(cells => cells.Length > 1);

        public bool NamesSeveral { get; }

        public IEnumerable<(TableLayout Layout, int Known, int FittingRows)> Headers(string[] givenKeys)
        {
            for (int index = 0; index < Math.Min(MaxTitleLines, _cells.Length); index++)
            {
                if (_isRow[index] || _cells[index].Length < 2)
                {
                    continue;
                }

                string[][] rows = [.. _cells.Where((_, other) => other > index && _isRow[other])];
                string[] names = Aligned(_cells[index], rows);

                // A speed counts twice, since a gait mat's header may name nothing else that is known.
                int known = names.Count(ColumnNames.IsKnown) + (Splitter.IsDelimited && names.Any(ColumnNames.IsSpeed) ? 1 : 0);
                bool isGiven = givenKeys.Length > 0 && !givenKeys.Except(names.Select(ColumnNames.KeyOf)).Any();
                int fitting = rows.Count(row => row.Length == names.Length);
                bool fits = fitting * 2 > rows.Length;
                bool isHeader = Splitter.IsWords ? known > 1 && NamesTheTime(names, rows)
                    : known > 1 || (known == 1 && rows.Length == 0) || (fits && IsLastAboveRows(index) && AreAllWords(names));
                if (isHeader || (isGiven && (Splitter.IsDelimited || fits)))
                {
                    yield return (new TableLayout(Splitter, index + 1, names), isGiven ? int.MaxValue : known, fitting);
                }
            }
        }

        private static bool AreAllWords(string[] names) => names.Skip(1).All(name => name.Any(char.IsLetter));

        // A title such as "Sensor events by time" has known words too, but not above the columns that they name.
        private static bool NamesTheTime(string[] names, string[][] rows) => rows is [string[] row, ..]
            && names.Length <= row.Length
            && names.Zip(row).All(pair => TimeShape.IsMoment(pair.Second) == NamesATime(pair.First));

        private static bool NamesATime(string name) =>
            ColumnNames.Time.Concat(ColumnNames.End).Contains(ColumnNames.WithoutUtc(ColumnNames.KeyOf(name)));

        private bool IsLastAboveRows(int index) => Array.IndexOf(_isRow, true) is var first && first > index
            && _cells[(index + 1)..first].All(cells => !cells.Any(cell => cell.Any(char.IsLetterOrDigit)));

        private string[] Aligned(string[] names, string[][] rows)
        {
            if (!Splitter.IsDelimited)
            {
                // These splitters drop a comment's mark into a cell of its own, and may keep a date with its time.
                names = [.. names.Where(name => name != "#")];
                int date = Array.FindIndex(names, name => ColumnNames.KeyOf(name) == "date");
                bool joined = date >= 0 && names.ElementAtOrDefault(date + 1) is { } next && ColumnNames.KeyOf(next) == "time"
                    && rows.Any(row => date < row.Length && TimeShape.IsWritten(row[date]));
                names = joined ? [.. names[..date], .. names[(date + 1)..]] : names;
            }

            // R writes each row's number in a first column that has no name.
            int time = Array.FindIndex(names, NamesATime);
            bool numbered = time >= 0 && rows.Length > 0 && rows.All(row => row.Length == names.Length + 1 && row[0].All(char.IsAsciiDigit)
                && !TimeShape.IsMoment(row[time]) && (TimeShape.IsMoment(row[time + 1]) || TimeShape.IsDate(row[time + 1])));
            return numbered ? ["", .. names] : names;
        }
    }
}
