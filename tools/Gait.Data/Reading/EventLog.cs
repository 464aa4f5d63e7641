using System.Text.RegularExpressions;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>An event log: a table with a row for each thing that a sensor reported. docs/import.md has the layouts.</summary>
internal sealed partial class EventLog
{
    public const string Example = "2026-03-02 08:15:30.120 kitchen ON";

    private const string Unavailable = "with the state unavailable or unknown";

    private readonly Home _home;
    private readonly RowTally _tally;
    private readonly SensorNames _names;
    private readonly LogColumns _columns;

    private EventLog(LogColumns columns, Home home, RowTally tally) =>
        (_columns, _home, _tally, _names) = (columns, home, tally, new SensorNames(home.Sensors));

    private Action<long>? MotionEnded { get; init; }

    public static IEnumerable<Firing> Read(string path, Home home, Action<string> warn) =>
        Read(Recording.Open(path, home).Log ?? throw new BadInputException($"{path} is no event log."), home, new RowTally(path, warn));

    /// <summary>Streams the firings of the home's sensors in time order, each once. Every other row is counted in the tally.</summary>
    /// <remarks><paramref name="motionEnded"/> gets the time of each row that only ends a motion.</remarks>
    public static IEnumerable<Firing> Read(
        LogColumns columns, Home home, RowTally tally, Action<double>? progress = null, Action<long>? motionEnded = null)
    {
        var sameInstant = new HashSet<int>();
        (long instantMs, long duplicates, long firstDuplicateLine) = (long.MinValue, 0, 0);
        var log = new EventLog(columns, home, tally) { MotionEnded = motionEnded };
        tally.Columns = columns.Description;
        foreach (TimedRow<int> row in TimeOrder.Restore(
            log.Rows(progress), (writer, code) => writer.Write7BitEncodedInt(code), reader => reader.Read7BitEncodedInt(), tally))
        {
            if (row.UtcMs != instantMs)
            {
                instantMs = row.UtcMs;
                sameInstant.Clear();
            }

            var firing = new Firing(row.UtcMs, home.Sensors[row.Value / 2].Id, row.Value % 2 == 1);
            if (sameInstant.Add(row.Value))
            {
                yield return firing;
            }
            else if (columns.End is null || firing.Active)
            {
                tally.CountRoutine("repeated");
                firstDuplicateLine = duplicates++ == 0 ? row.Line : firstDuplicateLine;
            }
        }

        tally.Summarise();
        if (duplicates > 0)
        {
            tally.Warn($"skipped {duplicates} duplicate firing(s), the first at line {firstDuplicateLine}.");
        }
    }

    // What joining files without a final line end leaves behind.
    [GeneratedRegex(@"[0-9]{4}-[0-9]{2}-[0-9]{2}[\sT,;]+[0-9:.]{8,}Z?[\s,;]+[^\s,;]+[\s,;]+(ON|OFF|OPEN|CLOSE)\b")]
    private static partial Regex JoinedRow();

    /// <summary>Each value is twice the sensor's index, plus 1 if the firing is active.</summary>
    private IEnumerable<TimedRow<int>> Rows(Action<double>? progress)
    {
        Dictionary<string, int> indexes = _home.Sensors.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Timestamps times = _columns.Time.Reader(_home.Zone);
        Timestamps? ends = _columns.End?.Reader(_home.Zone);
        var homes = new HomeColumn(_columns.Table, _home.Name);
        bool mayBeJoined = ends is null && _columns.Time.Columns[^1] <= 1 && _columns.Sensor[0] > _columns.Time.Columns[^1]
            && _columns.Table.Columns.All(column => _columns.Time.Takes(column) || !_columns.Table.Holds(column, TimeShape.IsWritten));
        var coarse = new CoarseTimes(_tally);
        foreach (TableRow row in _columns.Table.Rows(_tally, progress))
        {
            // Every row's time counts towards telling the two passes of a repeated hour apart.
            if (!homes.Keeps(row, _tally) || !_columns.Time.TryRead(row, times, _tally, out long utcMs)
                || StrayTimes.SkipIfImpossible(utcMs, row.Line, row.Text, _tally))
            {
                continue;
            }

            coarse.See(utcMs, row.Line);
            if (mayBeJoined && row.Text.Length > Example.Length && row.Text.AsSpan(Timestamps.Example.Length) is var rest
                && rest.Contains(':') && JoinedRow().IsMatch(rest))
            {
                _tally.Warn(row.Line, "a second row seems to be joined to this one, and was not read. Put it on its own line.");
            }

            if (Parse(row, utcMs) is not ({ } sensor, bool active))
            {
                continue;
            }

            _tally.First ??= $"Line {row.Line} is the first firing: {Excerpt.Of(sensor.Id)} "
                + $"{(!active ? "closes" : sensor.Kind == SensorKind.Motion ? "sees motion" : "opens")} "
                + $"on {Timestamps.InWords(utcMs, _home.Zone)}";
            yield return new TimedRow<int>(utcMs, row.Line, (2 * indexes[sensor.Id]) + (active ? 1 : 0));
            if (active && sensor.Kind != SensorKind.Motion && ends is not null
                && ends.TryParse(_columns.End!.TextOf(row), out long endMs) && endMs >= utcMs)
            {
                yield return new TimedRow<int>(endMs, row.Line, 2 * indexes[sensor.Id]);
            }
        }

        Summarise();
        homes.Summarise(_tally);
        times.Summarise(_tally);
        coarse.Summarise();
    }

    /// <summary>Null for a row that gives no firing, which is then counted.</summary>
    private (Sensor Sensor, bool Active)? Parse(TableRow row, long utcMs)
    {
        (string name, LoggedState? logged) = _columns.CellsOf(row);
        if (name == "" || logged is null)
        {
            _tally.Skip(row.Line, "with no sensor or state", $"{Excerpt.Of(row.Text)} needs a sensor and a state");
            return null;
        }

        if (_names.Find(name) is not { } sensor)
        {
            _names.CountStranger(name, _tally);
            return null;
        }

        bool isMotion = sensor.Kind == SensorKind.Motion;
        switch (logged)
        {
            case LoggedState.Unknown:
                _tally.Skip(row.Line, "with a state that is not understood", $"{Excerpt.Of(row.Text)} has no state such as ON, OFF, OPEN or CLOSE");
                return null;
            case LoggedState.Unavailable:
                _tally.CountRoutine(Unavailable);
                return null;
            case LoggedState.Off or LoggedState.Absent when isMotion:
                _tally.CountRoutine("that only end a motion");
                MotionEnded?.Invoke(utcMs);
                return null;
            case var state:
                return (sensor, state is LoggedState.On or LoggedState.Open or LoggedState.Absent || (state == LoggedState.Present && isMotion));
        }
    }

    private void Summarise()
    {
        _names.Summarise(_tally);
        if (_tally.Reasons.TryGetValue(Unavailable, out long rows))
        {
            _tally.Warn($"passed over {rows} row(s) {Unavailable}. Firings may be missing from those times.");
        }

        if (_columns is { State: < 0, End: null } && !_columns.Table.Choice.Has("state"))
        {
            _tally.Warn("it has no column of states, so every row was read as a firing. If one holds states, give --columns state=COLUMN.");
        }

        if (_columns.NameInSeveralRooms() is { } shared)
        {
            _tally.Warn($"the name {Excerpt.Of(shared.Key)} stands in {shared.Count()} rooms, and was read as one sensor. To tell them "
                + $"apart, draft the home file with `gait init --from-log` and --columns {Excerpt.Of(_columns.WithRoomInName)}.");
        }
    }
}
