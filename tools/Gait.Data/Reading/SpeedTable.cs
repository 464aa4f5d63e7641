using Gait.Model;
using Gait.Model.Text;
using NodaTime;

namespace Gait.Data.Reading;

/// <summary>A table of walks with a time and a speed for each: an export, a gait mat's file or a stopwatch's times.</summary>
internal sealed class SpeedTable
{
    private const string Details = "of footfalls or statistics";

    private readonly SpeedColumn _speed;
    private readonly TimeColumn? _time;
    private readonly double? _distanceM;

    /// <param name="table">The table, which is refused if it lacks a column.</param>
    /// <param name="distanceM">The timed distance, for a stopwatch's rows that give none.</param>
    /// <param name="takesDates">Whether a date without a time of day stands for its noon.</param>
    public SpeedTable(Table table, double? distanceM, bool takesDates = false)
    {
        (Table, _distanceM) = (table, distanceM);
        bool datedByTitle = table.Titles.Any(IsTestTime) && !table.AllNamed(ColumnNames.Time).Any();
        _time = datedByTitle ? null : TimeColumn.Find(table) ?? throw TimeColumn.Lacking(table);
        _time?.TakesDates = takesDates;
        _speed = SpeedColumn.Find(table) ?? throw table.Lacks(
            "speeds", "Call it speed_m_s, speed_cm_s or seconds, or name it with --columns speed=COLUMN or --columns seconds=COLUMN.");
        _speed.RequireUnit();
        if (_speed.NeedsDistance && distanceM is null)
        {
            throw new BadInputException(
                $"{table.Path} has stopwatch times but no distance. Give --distance in metres, or add a column distance_m.");
        }
    }

    public Table Table { get; }

    /// <summary>The home whose rows are wanted, where a column names homes. Null keeps every row.</summary>
    public string? Home { get; init; }

    /// <summary>Whether a row with an empty time is a walk all the same.</summary>
    public Func<TableRow, bool> KeepsUndated { get; init; } = _ => false;

    /// <summary>Streams the walks in the file's order. Times without a zone are in <paramref name="zone"/>.</summary>
    public IEnumerable<SpeedRow> Rows(DateTimeZone zone, RowTally tally, Action<double>? progress = null)
    {
        tally.Columns = $"the time from {_time?.Name ?? "Test Time"}, and the {(_speed.IsStopwatch ? "stopwatch's time" : "speed")} from "
            + $"{Table.NameOf(_speed.Index)}, in {_speed.UnitName}";
        if (!Table.HasHeader && Table.Options.Columns is null)
        {
            tally.Warn($"it has no header, so {Table.NameOf(_speed.Index)} was read as the speed, in {_speed.UnitName}.");
        }

        foreach (SpeedRow row in _time is null ? Tests(zone, tally, progress) : Walks(_time, zone, tally, progress))
        {
            tally.First ??= row.UtcMs is { } utcMs
                ? $"Line {row.Row.Line} is the first walk: {row.SpeedMmS / 1000:0.000} m/s on {Timestamps.InWords(utcMs, zone)}"
                : null;
            yield return row;
        }
    }

    private static bool IsTestTime(string[] cells) => cells is [string name, _, ..] && ColumnNames.KeyOf(name) == "testtime";

    private IEnumerable<SpeedRow> Walks(TimeColumn time, DateTimeZone zone, RowTally tally, Action<double>? progress)
    {
        Timestamps times = time.Reader(zone);
        var homes = new HomeColumn(Table, Home);
        string walkTime = "";
        foreach (TableRow row in Table.Rows(tally, progress))
        {
            // A gait mat follows each walk with a row for each footfall, which has no speed and no time of its own.
            string written = time.TextOf(row);
            if (row[_speed.Index] == "" && (written == "" || written == walkTime))
            {
                tally.CountRoutine(Details);
                continue;
            }

            walkTime = written;
            long utcMs = 0;
            bool undated = written == "" && KeepsUndated(row);
            if (!Table.SkipIfTooWide(row, tally) && homes.Keeps(row, tally) && (undated || time.TryRead(row, times, tally, out utcMs))
                && _speed.Read(row, _distanceM, tally) is { } speedMmS)
            {
                yield return new SpeedRow(undated ? null : utcMs, speedMmS, row);
            }
        }

        homes.Summarise(tally);
        times.Summarise(tally);
    }

    // ProtoKinetics' PKMAS writes a test's time above its table, and its speed in the first row named Mean. Files may be joined.
    private IEnumerable<SpeedRow> Tests(DateTimeZone zone, RowTally tally, Action<double>? progress)
    {
        string? testTime = Table.Titles.Last(IsTestTime)[1];
        IEnumerable<string[]> titles = Table.Titles.Concat(Table.Preview().Select(row => row.Cells));
        var times = new Timestamps(zone, Table.Path, () => titles.Where(IsTestTime).Select(cells => cells[1]), Table.Options);
        foreach (TableRow row in Table.Rows(tally, progress))
        {
            testTime = IsTestTime(row.Cells) ? row[1] : testTime;
            if (testTime is null || ColumnNames.KeyOf(row[0]) != "mean" || row[_speed.Index] == "")
            {
                tally.CountRoutine(Details);
                continue;
            }

            if (!times.TryParse(testTime, out long utcMs))
            {
                tally.Skip(row.Line, "with no readable time", $"its Test Time is {Excerpt.Of(testTime)}, not {TimeColumn.Expected}");
            }
            else if (!Table.SkipIfTooWide(row, tally) && _speed.Read(row, _distanceM, tally) is { } speedMmS)
            {
                yield return new SpeedRow(utcMs, speedMmS, row);
            }

            testTime = null;
        }

        times.Summarise(tally);
    }
}

/// <summary>A row that gives a walk's speed.</summary>
/// <param name="UtcMs">When it was walked; null only where the reader was told to keep rows without a time.</param>
/// <param name="SpeedMmS">Its speed.</param>
/// <param name="Row">The row, for its line and its other columns.</param>
internal readonly record struct SpeedRow(long? UtcMs, double SpeedMmS, TableRow Row);
