using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>Tells a recording's kind from its content, whatever the file is called.</summary>
internal static class Recording
{
    // Below one good line in this many, the good ones are chance.
    private const int WorstShare = 10;

    /// <param name="path">The file.</param>
    /// <param name="home">Its sensors' names help to find their column under a header that does not name it.</param>
    public static RecordingKind Detect(string path, Home? home = null)
    {
        var table = Table.Open(path);
        if (table is { HasHeader: false, Head.Count: 0 })
        {
            throw new BadInputException($"{path} is empty: it holds no reads, events or walks.");
        }

        SpeedColumn? speeds = SpeedColumn.Find(table);
        if (table.HasHeader && speeds is { IsStopwatch: false })
        {
            return RecordingKind.WalksCsv;
        }

        // Speeds in whole cm/s look like bytes too, but a receiver's bytes are not all decimal digits.
        string[] reads = [.. table.Head.Select(row => CaptureFile.BytesPart(row.Text)).OfType<string>()];
        LogColumns? log = LogColumns.Find(table, new SensorNames(home?.Sensors ?? []));
        if (reads.Length > 0 && reads.Length * WorstShare >= table.Head.Count && (log is not { State: >= 0 } || reads.Length * 2 > table.Head.Count)
            && (speeds is null || reads.Any(bytes => bytes.Any(char.IsAsciiLetter))))
        {
            return RecordingKind.Capture;
        }

        bool namesSensors = table.Named(ColumnNames.Sensor) >= 0 || log is { State: >= 0 };
        return speeds is not null && !namesSensors ? RecordingKind.WalksCsv
            : log is { IsConvincing: true } ? RecordingKind.EventLog
            : throw Refusal(table);
    }

    private static BadInputException Refusal(Table table)
    {
        if (table.HasHeader)
        {
            return TimeColumn.Find(table) is null
                ? TimeColumn.Lacking(table)
                : table.Lacks("sensors, and none of speeds", "sensor in an event log, or speed_m_s or speed_cm_s in a table of walks");
        }

        TableRow row = (table.Sample.Count > 0 ? table.Sample : table.Head)[0];
        string lacking = table.Sample.Count == 0 ? "no column of times" : "times, but no column that plainly holds bytes, states or speeds";
        return new BadInputException(
            $"{table.Path} is not a capture, an event log or a CSV of walks: it has {lacking}, and line {row.Line} is {Excerpt.Of(row.Text)}. "
            + $"A capture has lines like \"{CaptureFile.Example}\", an event log like \"{EventLog.Example}\", "
            + "and a CSV of walks a header with the columns time and speed_m_s.");
    }
}
