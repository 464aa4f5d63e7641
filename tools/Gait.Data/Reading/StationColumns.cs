using Gait.Model;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>The columns of a tag file that hold each base station's signal strength.</summary>
internal sealed class StationColumns
{
    private const int MostStations = 32;
    private const double GreatestRssi = 1000;

    private static readonly string[] Unheard = ["", "-", "NA", "N/A", "#N/A", "NaN", "null", "None"];

    private readonly Table _table;
    private readonly int[] _columns;

    private StationColumns(Table table, int[] columns) => (_table, _columns) = (table, columns);

    public IReadOnlyList<string> Names => [.. _columns.Select(_table.NameOf)];

    public static StationColumns Of(Table table)
    {
        int[] columns = table.HasHeader
            ? [.. table.Columns.Select(table.KeyOf).Where(ColumnNames.IsStation).Select(key => table.Named(key))]
            : [.. table.Columns.Where(column => !table.IsIndex(column) && table.Holds(column, IsStrength)
                && table.Sample.Any(row => Numbers.TryParse(row[column], out _)))];
        return columns.Length is > 0 and <= MostStations ? new StationColumns(table, columns) : throw new BadInputException(
            $"{table.Path}: {columns.Length} columns have a name that starts with rssi. Give each base station one, "
            + $"such as rssi_hall, for 1 to {MostStations} stations.");
    }

    /// <summary>Whether the cell is a strength, or says that the station heard nothing.</summary>
    public static bool IsStrength(string cell) =>
        Numbers.TryParse(cell, out double value) ? Math.Abs(value) <= GreatestRssi : Unheard.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>The same stations in another table: by name where both have names, and otherwise by their order.</summary>
    public StationColumns In(Table other, RowTally tally)
    {
        StationColumns theirs = Of(other);
        if (!_table.HasHeader || !other.HasHeader)
        {
            tally.Warn("it or the calibration walk has no header, so the stations were matched by the order of their columns.");
            return theirs._columns.Length == _columns.Length ? theirs : throw new BadInputException(
                $"{other.Path} has {theirs._columns.Length} column(s) of signal strengths, and the calibration walk {_columns.Length}. "
                + "Give both a header that names the stations.");
        }

        int[] columns =
        [
            .. _columns.Select(column => other.Named(_table.KeyOf(column)) is >= 0 and int found ? found : throw new BadInputException(
                $"{other.Path}: the header has no column {_table.NameOf(column)}, which the calibration walk has.")),
        ];
        foreach (int unused in theirs._columns.Except(columns))
        {
            tally.Warn($"the station \"{other.NameOf(unused)}\" is not in the calibration walk, and is not used.");
        }

        return new StationColumns(other, columns);
    }

    /// <summary>NaN for a station that heard nothing. Null for a row with a bad cell, and for one that no station heard.</summary>
    public float[]? Read(TableRow row, RowTally tally)
    {
        float[] rssi = new float[_columns.Length];
        for (int i = 0; i < rssi.Length; i++)
        {
            if (row.TryNumber(_columns[i], "dBm", out double value) && Math.Abs(value) <= GreatestRssi)
            {
                rssi[i] = (float)value;
            }
            else if (IsStrength(row[_columns[i]]))
            {
                rssi[i] = float.NaN;
            }
            else
            {
                _table.Skip(row, _columns[i], "a signal strength such as -67", tally);
                return null;
            }
        }

        if (rssi.All(float.IsNaN))
        {
            tally.CountRoutine("that no station heard");
            return null;
        }

        return rssi;
    }
}
