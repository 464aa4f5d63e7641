using Gait.Formats.Tables;
using Gait.Formats.Text;

namespace Gait.Formats.Speeds;

/// <summary>Where a table has its speeds: in a column of speeds, or as a stopwatch's seconds over a distance.</summary>
internal sealed class SpeedColumn
{
    public const double SlowestMmS = 100;
    public const double FastestMmS = 2500;

    private static readonly Dictionary<string, decimal> MmSPerUnit =
        new() { ["m/s"] = 1000, ["cm/s"] = 10, ["mm/s"] = 1, ["km/h"] = 1e6m / 3600 };

    // A speed without a unit is no guess: walks are 0.1 to 2.5 in m/s and 10 to 250 in cm/s.
    private static readonly string[] UnwrittenUnits = ["m/s", "cm/s"];

    private readonly Table _table;
    private readonly string[] _units;
    private readonly int _distance;

    private SpeedColumn(Table table, int index, string[] units)
    {
        (_table, Index, _units) = (table, index, units);
        _distance = IsStopwatch ? table.Named(ColumnNames.Distance) : -1;
    }

    public int Index { get; }

    public bool IsStopwatch => _units.Length == 0;

    public bool NeedsDistance => IsStopwatch && _distance < 0;

    public static SpeedColumn? Find(Table table)
    {
        if (table.HasHeader)
        {
            if (table.AllNamed(ColumnNames.Speed.Select(speed => speed.Key)).FirstOrDefault(-1) is >= 0 and int named)
            {
                string unit = ColumnNames.Speed.First(speed => speed.Key == table.KeyOf(named)).Unit;
                return new SpeedColumn(table, named, unit == "" ? UnwrittenUnits : [unit]);
            }

            return table.Named(ColumnNames.Seconds) is >= 0 and int seconds ? new SpeedColumn(table, seconds, []) : null;
        }

        // Without names, a speed cannot be told from a stride's length or a stopwatch's time, so it must be the only number.
        TimeColumn? time = TimeColumn.Find(table);
        int[] numeric =
        [
            .. table.Columns.Where(column => time?.Takes(column) == false && !(table.IsIndex(column) && table.Width > 2)
                && table.Holds(column, cell => Numbers.TryParse(cell, out _))),
        ];
        return numeric is [int only] && new SpeedColumn(table, only, UnwrittenUnits) is var found
            && table.Sample.Count(row => found.Written(row) is not null) * 10 >= table.Sample.Count * 8 ? found : null;
    }

    public static BadInputException Lacking(Table table) => table.Lacks("speeds", "speed_m_s or speed_cm_s, or seconds for a stopwatch");

    /// <summary>Reads the row's speed, or skips the row. <paramref name="distanceM"/> serves the rows that give no distance.</summary>
    public double? Read(TableRow row, double? distanceM, RowTally tally)
    {
        if (!IsStopwatch)
        {
            double? speedMmS = Written(row);
            if (speedMmS is null)
            {
                _table.Skip(row, Index, $"a walking speed in {string.Join(" or ", _units)}: walks are 0.1 to 2.5 m/s", tally);
            }

            return speedMmS;
        }

        double metres = distanceM ?? 0;
        if ((row[_distance] != "" || distanceM is null) && !(row.TryNumber(_distance, "m", out metres) && metres > 0))
        {
            _table.Skip(row, _distance, "a distance in metres", tally);
            return null;
        }

        if (row.TryNumber(Index, "s", out double seconds) && metres / seconds * 1000 is var timedMmS and >= SlowestMmS and <= FastestMmS)
        {
            return timedMmS;
        }

        _table.Skip(row, Index, $"the seconds that {metres} m take at 0.1 to 2.5 m/s", tally);
        return null;
    }

    private double? Written(TableRow row)
    {
        foreach (string unit in _units)
        {
            // In decimal, 1.005 m/s is 1005 mm/s and not a hair less.
            if (row.TryNumber(Index, unit, out double value) && value is > 0 and <= FastestMmS
                && (double)((decimal)value * MmSPerUnit[unit]) is var speedMmS and >= SlowestMmS and <= FastestMmS)
            {
                return speedMmS;
            }
        }

        return null;
    }
}
