using Gait.Model;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>Where a table has its speeds: in a column of speeds, or as a stopwatch's seconds over a distance.</summary>
internal sealed class SpeedColumn
{
    public const double SlowestMmS = 100;
    public const double FastestMmS = 2500;

    private readonly Table _table;
    private readonly SpeedUnit? _unit;
    private readonly bool _isGuessed;
    private readonly int _unitColumn = -1;
    private readonly int _distance = -1;

    private SpeedColumn(Table table, int seconds) => (_table, Index, _distance) = (table, seconds, table.Named(ColumnNames.Distance));

    private SpeedColumn(Table table, int index, SpeedUnit? named)
    {
        (_table, Index) = (table, index);
        _unitColumn = table.AllNamed(ColumnNames.Unit)
            .FirstOrDefault(column => table.Head.Any(row => SpeedUnit.Named(row[column]) is not null), -1);

        // The unit may have a row of its own below the header.
        named ??= table.Head is [TableRow first, ..] ? SpeedUnit.Named(first[index]) : null;
        _isGuessed = named is null;

        // Walks are 0.1 to 2.5 in m/s and 10 to 250 in cm/s. The whole column has one unit, or a code such as 99 would be a speed.
        int Fitting(SpeedUnit unit) => BareNumbers().Count(value => InMmS(value, unit) is not null);
        _unit = named ?? (Fitting(SpeedUnit.Centimetres) > Fitting(SpeedUnit.Metres) ? SpeedUnit.Centimetres : SpeedUnit.Metres);
    }

    public int Index { get; }

    public bool IsStopwatch => _unit is null;

    public string UnitName => _unit?.Names[0] ?? "s";

    public bool NeedsDistance => IsStopwatch && _distance < 0;

    public static SpeedColumn? Find(Table table)
    {
        SpeedColumn Speeds(int column) => new(table, column, Array.Find(ColumnNames.Speed, speed => speed.Key == table.KeyOf(column)).Unit
            ?? SpeedUnit.Named(table.HeadingOf(column).Split('(', '[', ' ')[^1]));
        int? givenSeconds = table.Choice.OneOf("seconds", table);
        int speeds = table.Choice.OneOf("speed", table)
            ?? (givenSeconds is null ? table.Named([.. ColumnNames.Speed.Select(speed => speed.Key)]) : -1);
        if (speeds >= 0)
        {
            return Speeds(speeds);
        }

        if (givenSeconds is not null || table.HasHeader)
        {
            return (givenSeconds ?? table.Named(ColumnNames.Seconds)) is >= 0 and int seconds ? new SpeedColumn(table, seconds) : null;
        }

        // Without names, a speed cannot be told from a stride's length or a stopwatch's time, so it must be the only number.
        TimeColumn? time = TimeColumn.Find(table);
        int[] numeric =
        [
            .. table.Columns.Where(column => time?.Takes(column) == false && !(table.IsIndex(column) && table.Width > 2)
                && table.Holds(column, cell => Numbers.TryParse(cell, out _))),
        ];
        return numeric is [int only] && new SpeedColumn(table, only, null) is var found
            && table.Sample.Count(row => found.Written(row) is not null) * 10 >= table.Sample.Count * 8 ? found : null;
    }

    /// <summary>Refuses a column without a unit in which many numbers fit neither m/s nor cm/s. The rest would be misread.</summary>
    public void RequireUnit()
    {
        double[] values = _isGuessed ? [.. BareNumbers()] : [];
        int between = values.Count(value => value is > FastestMmS / 1000 and < SlowestMmS / 10);
        if (between > 1 && between * 5 > values.Length)
        {
            throw new BadInputException(
                $"{_table.Path}: {_table.NameOf(Index)} gives no unit, and {between} of its first {values.Length} numbers are too large "
                + "for m/s and too small for cm/s. Put the unit in the column's name, as speed_km_h or speed_ft_s, or name it seconds.");
        }
    }

    /// <summary>Reads the row's speed, or skips the row. <paramref name="distanceM"/> serves the rows that give no distance.</summary>
    public double? Read(TableRow row, double? distanceM, RowTally tally)
    {
        if (!IsStopwatch)
        {
            double? speedMmS = Written(row);
            if (speedMmS is null)
            {
                string unit = row[_unitColumn] == "" ? UnitName : Excerpt.Of(row[_unitColumn]);
                _table.Skip(row, Index, $"a walking speed in {unit}: walks are 0.1 to 2.5 m/s", tally);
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

    private static double? InMmS(double value, SpeedUnit unit) =>
        value is > 0 and <= FastestMmS && (double)((decimal)value * unit.MmS) is var speedMmS and >= SlowestMmS and <= FastestMmS
            ? speedMmS
            : null;

    /// <summary>The numbers in the first rows that give no unit of their own.</summary>
    private IEnumerable<double> BareNumbers() => _table.Head.Where(row => row[_unitColumn] == "")
        .Select(row => Numbers.TryParse(row[Index], out double value) ? value : (double?)null)
        .OfType<double>();

    private double? Written(TableRow row)
    {
        SpeedUnit? own = row[_unitColumn] == "" ? _unit : SpeedUnit.Named(row[_unitColumn]);
        if (Numbers.TryParse(row[Index], out double value))
        {
            return own is null ? null : InMmS(value, own);
        }

        // The cell may give its unit, as "85 cm/s" does.
        return SpeedUnit.All.Where(unit => _isGuessed || unit == own)
            .SelectMany(unit => unit.Names.Select(name => row.TryNumber(Index, name, out double number) ? InMmS(number, unit) : null))
            .FirstOrDefault(speedMmS => speedMmS is not null);
    }
}

/// <summary>A unit in which a table gives speeds.</summary>
/// <param name="MmS">One of it, in mm/s. In decimal, 1.005 m/s is 1005 mm/s and not a hair less.</param>
/// <param name="Names">Its spellings, the usual one first.</param>
internal sealed record SpeedUnit(decimal MmS, params string[] Names)
{
    public static readonly SpeedUnit Metres = new(1000, "m/s", "m/sec", "mps");
    public static readonly SpeedUnit Centimetres = new(10, "cm/s", "cm/sec");

    public static readonly SpeedUnit[] All =
    [
        Metres, Centimetres, new(1, "mm/s"), new(1e6m / 3600, "km/h", "km/hr", "kph"), new(1000m / 60, "m/min"),
        new(304.8m, "ft/s", "ft/sec"), new(447.04m, "mph", "mi/hr"),
    ];

    public static IEnumerable<string> Spellings => All.SelectMany(unit => unit.Names);

    /// <summary>The unit that a text such as "(km/h)" names, or null.</summary>
    public static SpeedUnit? Named(string text) =>
        Array.Find(All, unit => unit.Names.Contains(text.Trim('(', ')', '[', ']'), StringComparer.OrdinalIgnoreCase));
}
