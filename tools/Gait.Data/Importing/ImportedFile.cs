using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Imports;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Model.Time;

namespace Gait.Data.Importing;

/// <summary>One file that has been read to its end, and what storing it did.</summary>
internal sealed class ImportedFile
{
    private readonly List<TimeRange> _stretches = [];
    private readonly HashSet<string> _sensors = [];
    private readonly Dictionary<long, TimeRange> _motionEndsByDay = [];

    /// <summary>Reads the file into the spool.</summary>
    public ImportedFile(Home home, Recording file, RowTally tally, ImportOptions options, Spool<Input> spool, Action<double> progress)
    {
        (Kind, Tally) = (file.Kind, tally);
        IEnumerable<Input> read = Kind switch
        {
            RecordingKind.WalksCsv => WalksCsv.Read(file.Table, home, options.DistanceM, tally, progress),
            RecordingKind.Capture => file.Reads(tally, progress).Select(serial => new Input(serial.UtcMs, serial.Bytes)),
            _ => file.Firings(home, tally, progress, utcMs => NoteMotionEnd(utcMs, options.Period))
                .Select(firing => Inputs.Of(Noted(firing, options.Period))),
        };
        Rows = spool.Add(Within(read, options.Period));
        if (Kind == RecordingKind.Capture && tally.Used > 0 && !IsHeard(home))
        {
            tally.Warn($"no sensor of {home.Name} is heard in it. Check the home file's `receiver` and the sensors' addresses or pins.");
            while (tally.Used > 0)
            {
                tally.Count("in which no sensor of the home is heard");
            }

            Rows = [];
            _stretches.Clear();
        }
    }

    public RecordingKind Kind { get; }

    public RowTally Tally { get; }

    /// <summary>The usable rows in time order. They can be read any number of times while the import lasts.</summary>
    public IEnumerable<Input> Rows { get; }

    /// <summary>The periods that its rows cover. A pause of more than a day parts two of them, since another file may fill it.</summary>
    public IReadOnlyList<TimeRange> Stretches => _stretches;

    /// <summary>The stretches, and the ends of motions beyond them, which a wrong reading of the states has stored as firings.</summary>
    public IEnumerable<TimeRange> Covered => _stretches.Concat(_motionEndsByDay.Values
        .Where(ends => !_stretches.Exists(stretch => stretch.Contains(ends.FromUtcMs) && stretch.Contains(ends.UntilUtcMs - 1))));

    /// <summary>From its first row to its last; null without a dated one.</summary>
    public TimeRange? Span => _stretches.Count == 0 ? null : new TimeRange(_stretches[0].FromUtcMs, _stretches[^1].UntilUtcMs);

    /// <summary>The sensors that fire in a log.</summary>
    public IReadOnlySet<string> Sensors => _sensors;

    public MergeCount Walks { get; set; }

    public MergeCount Firings { get; set; }

    /// <summary>How many of the usable rows were new.</summary>
    public long StoredRows { get; set; }

    /// <summary>Whether its times depend on the home file's zone.</summary>
    public bool HasLocalTimes(Home home) => Kind != RecordingKind.Capture && Tally.AssumedZone == home.Zone.Id;

    private Firing Noted(Firing firing, TimeRange period)
    {
        if (period.Contains(firing.UtcMs))
        {
            _sensors.Add(firing.Sensor);
        }

        return firing;
    }

    private void NoteMotionEnd(long utcMs, TimeRange period)
    {
        if (period.Contains(utcMs))
        {
            TimeRange ends = _motionEndsByDay.GetValueOrDefault(utcMs / LocalCalendar.DayMs, new TimeRange(utcMs, utcMs));
            _motionEndsByDay[utcMs / LocalCalendar.DayMs] = new(Math.Min(ends.FromUtcMs, utcMs), Math.Max(ends.UntilUtcMs, utcMs + 1));
        }
    }

    private IEnumerable<Input> Within(IEnumerable<Input> rows, TimeRange period)
    {
        foreach (Input row in rows)
        {
            if (period != Period.All && !period.Contains(row.UtcMs))
            {
                Tally.CountRoutine("outside the dates asked for");
                continue;
            }

            if (row.UtcMs != Inputs.Undated)
            {
                if (_stretches.Count == 0 || row.UtcMs - _stretches[^1].UntilUtcMs > LocalCalendar.DayMs)
                {
                    _stretches.Add(new TimeRange(row.UtcMs, row.UtcMs));
                }

                _stretches[^1] = _stretches[^1] with { UntilUtcMs = row.UtcMs + 1 };
            }

            yield return row;
        }
    }

    // A piece of a capture may be too short to hold a whole frame, and the next piece then needs its bytes.
    private bool IsHeard(Home home)
    {
        const int FewReads = 20;
        return Tally.Used < FewReads || Replay.Bursts(home, Rows.Select(row => new SerialRead(row.UtcMs, row.Data)))
            .Any(burst => home.Sensors.Any(sensor => sensor.Source == burst.Address));
    }
}
