using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Text;

namespace Gait.Data.Reading;

internal enum RecordingKind
{
    Capture,
    EventLog,
    WalksCsv,
}

/// <summary>A file whose kind has been told from its content, whatever it is called.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Table">The file.</param>
/// <param name="Log">An event log's columns; null for another kind.</param>
internal sealed record Recording(RecordingKind Kind, Table Table, LogColumns? Log = null)
{
    // Below one good line in this many, the good ones are chance.
    private const int WorstShare = 10;

    public static RecordingKind Detect(string path, Home? home = null) => Open(path, home).Kind;

    /// <param name="path">The file.</param>
    /// <param name="home">Its sensors' names help to find their column, and it may say how its event logs are read.</param>
    /// <param name="options">What the user has said of this file.</param>
    public static Recording Open(string path, Home? home = null, ReadingOptions? options = null)
    {
        options ??= ReadingOptions.None;
        ReadingOptions ofLogs = options.Or(home?.Log ?? ReadingOptions.None);
        var table = Table.Open(path, ofLogs);
        if (table is { HasHeader: false, Head.Count: 0 })
        {
            throw new BadInputException($"{path} is empty: it holds no reads, events or walks.");
        }

        // What the home file says of its logs does not hold for its other files.
        Table Plain() => ofLogs == options ? table : Table.Open(path, options);
        var given = new ColumnChoice(options.Columns);
        bool lacksKeptColumns = table.Choice.Keys.Any(key => table.Named(key) < 0);
        bool namesSpeeds = table.Columns.Select(table.KeyOf).Any(ColumnNames.IsSpeed)
            || (lacksKeptColumns && table.Named(ColumnNames.Seconds) >= 0);
        if (given.Has("speed") || given.Has("seconds") || (namesSpeeds && !given.Has("sensor")))
        {
            return new(RecordingKind.WalksCsv, Plain());
        }

        // Speeds in whole cm/s look like bytes too, but a receiver's bytes are not all decimal digits.
        string[] reads = [.. table.Head.Select(row => CaptureFile.BytesPart(row.Text)).OfType<string>()];
        bool hasHex = reads.Any(bytes => bytes.Any(char.IsAsciiLetter));
        if (hasHex && reads.Length * 2 > table.Head.Count && options.Columns is null)
        {
            return new(RecordingKind.Capture, Plain());
        }

        SpeedColumn? speeds = SpeedColumn.Find(table);
        LogColumns? log = LogColumns.Find(table, new SensorNames(home?.Sensors ?? []));
        if (reads.Length > 0 && reads.Length * WorstShare >= table.Head.Count && (speeds is null || hasHex) && ofLogs.Columns is null
            && (log is not { State: >= 0 } || reads.Length * 2 > table.Head.Count))
        {
            return new(RecordingKind.Capture, Plain());
        }

        bool namesSensors = table.Named(ColumnNames.Sensor) >= 0 || log is { State: >= 0 } || table.Choice.Has("sensor");
        return speeds is not null && !namesSensors ? new(RecordingKind.WalksCsv, Plain())
            : log is { IsConvincing: true } ? new(RecordingKind.EventLog, table, log)
            : throw Refusal(table);
    }

    /// <summary>Streams a capture's reads in time order.</summary>
    public IEnumerable<SerialRead> Reads(RowTally tally, Action<double>? progress = null) =>
        CaptureFile.Read(tally, progress, Table.Options);

    /// <summary>Streams an event log's firings in time order.</summary>
    public IEnumerable<Firing> Firings(Home home, RowTally tally, Action<double>? progress = null, Action<long>? motionEnded = null) =>
        EventLog.Read(Log!, home, tally, progress, motionEnded);

    private static BadInputException Refusal(Table table)
    {
        const string Cure = "Name an event log's columns with --columns sensor=COLUMN,state=COLUMN, where a sensor may take two, as 2+3. "
            + "Name a speed with --columns speed=COLUMN.";
        if (table.HasHeader)
        {
            return TimeColumn.Find(table) is null ? TimeColumn.Lacking(table) : table.Lacks("sensors, and none of speeds", Cure);
        }

        TableRow row = table.Sample[0];
        string lacking = TimeColumn.Find(table) is null
            ? "no column of times in a usual spelling (--time-format takes others)"
            : "times, but no column that plainly holds bytes, states or speeds";
        return new BadInputException(
            $"{table.Path} is not a capture, an event log or a CSV of walks: it has {lacking}, and line {row.Line} is {Excerpt.Of(row.Text)}. "
            + $"A capture has lines like \"{CaptureFile.Example}\", and an event log like \"{EventLog.Example}\". {Cure}");
    }
}
