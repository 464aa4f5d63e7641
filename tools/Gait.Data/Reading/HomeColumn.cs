using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>Keeps a study's homes apart where one table holds several. A column that names this home selects its rows.</summary>
internal sealed class HomeColumn
{
    private const string OtherHomes = "of other homes";

    private readonly Table _table;
    private readonly string? _home;
    private readonly int _selecting;
    private readonly (int Column, SortedSet<string> Values)[] _others;

    /// <param name="table">The table.</param>
    /// <param name="home">The home's name, or null to keep every row.</param>
    public HomeColumn(Table table, string? home)
    {
        (_table, _home) = (table, home);
        int[] columns = [.. table.Columns.Where(column => ColumnNames.Home.Contains(table.KeyOf(column)))];

        // Our own exports have a column home, so there another name is another home's even if ours never comes.
        _selecting = home is null ? -1
            : table.Named("home") is >= 0 and int own ? own
            : columns.FirstOrDefault(column => table.Preview().Any(row => IsOurs(row[column])), -1);
        _others = [.. columns.Where(column => column != _selecting).Select(column => (column, new SortedSet<string>(StringComparer.Ordinal)))];
    }

    /// <summary>Skips another home's row.</summary>
    public bool Keeps(TableRow row, RowTally tally)
    {
        if (row[_selecting] != "" && !IsOurs(row[_selecting]))
        {
            string name = _table.NameOf(_selecting);
            if (tally.Reasons.ContainsKey(OtherHomes))
            {
                tally.Count(OtherHomes);
                return false;
            }

            tally.Skip(row.Line, OtherHomes, $"{name} is {Excerpt.Of(row[_selecting])}, not {_home}, and later rows of other homes "
                + "are only counted; remove the column to import them all the same");
            return false;
        }

        foreach ((int column, SortedSet<string> values) in _others)
        {
            if (row[column] != "" && values.Count <= Excerpt.MaxListed)
            {
                values.Add(row[column]);
            }
        }

        return true;
    }

    public void Summarise(RowTally tally)
    {
        foreach ((int column, SortedSet<string> values) in _others.Where(other => other.Values.Count > 1))
        {
            tally.Warn($"the column {_table.NameOf(column)} holds several values ({Excerpt.List(values)}), so it may mix homes or "
                + "people, and all were read as one. To keep them apart, give the home file's `home` one of these, or split the table.");
        }
    }

    // An export puts an apostrophe before text that a spreadsheet would run.
    private bool IsOurs(string cell) => cell.AsSpan().TrimStart('\'').Equals(_home, StringComparison.Ordinal);
}
