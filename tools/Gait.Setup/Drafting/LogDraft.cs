using System.Text.Json.Nodes;
using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Setup.Drafting;

/// <summary>A home file drafted from an event log. It has no line, since a log cannot tell where the sensors are.</summary>
/// <param name="Home">The home.</param>
/// <param name="Lines">The likeliest lines, best first.</param>
/// <param name="AreaSensors">The motion sensors that are in no suggestion because they watch a whole room.</param>
/// <param name="Reading">The lines that say how the log was read.</param>
internal sealed record LogDraft(Home Home, IReadOnlyList<LineSuggestion> Lines, IReadOnlyList<string> AreaSensors, List<string> Reading)
{
    private const int MostNames = 10_000;

    /// <param name="log">The event log.</param>
    /// <param name="options">What the user has said of it. The home file keeps this.</param>
    /// <param name="name">The home's name.</param>
    /// <param name="zone">Its time zone.</param>
    /// <param name="path">The home file to be.</param>
    /// <param name="areaSensors">Sensors that watch a whole room, besides those that the log calls so.</param>
    /// <param name="warn">Told of what is left out.</param>
    public static LogDraft Of(
        string log, ReadingOptions options, string name, string zone, string path, IEnumerable<string> areaSensors, Action<string> warn)
    {
        var file = new JsonObject { ["$schema"] = $"./{NewHome.SchemaFile}", ["home"] = name, ["timezone"] = zone, ["sensors"] = new JsonArray() };
        Home home = HomeFile.Parse(file.ToJsonString(), path);
        LogColumns columns = ColumnsOf(log, options);
        var tally = new RowTally(log, warn);
        if (columns.NameInSeveralRooms() is { } shared && !columns.Table.Choice.Has("sensor"))
        {
            tally.Warn($"the name {Excerpt.Of(shared.Key)} stands in {shared.Count()} rooms, so each sensor's id has its room added.");
            options = options with { Columns = columns.WithRoomInName };
            columns = ColumnsOf(log, options);
        }

        ILookup<bool, LoggedSensor> seen = Survey(columns, home, tally).ToLookup(
            sensor => sensor.Fires && sensor.Name.Length <= HomeLimits.LogIdLength && !sensor.Name.Any(char.IsControl));
        LoggedSensor[] busiest = [.. seen[true].OrderByDescending(sensor => sensor.Rows)];
        LeaveOut(seen[false], "that do not report motion or an opening", tally);
        LeaveOut(busiest.Skip(HomeLimits.Sensors), $"with the fewest rows, since a home has at most {HomeLimits.Sensors} sensors", tally);
        if (busiest.Length == 0)
        {
            throw new BadInputException($"{log}: no sensor in it reports a state such as ON, OFF, OPEN or CLOSE. "
                + $"It was read with {columns.Description}. Name other columns with --columns. {columns.Table.Listing}");
        }

        home = home with
        {
            Log = options,
            Sensors = [.. busiest.Take(HomeLimits.Sensors).Select(sensor => sensor.ToSensor()).OrderBy(sensor => sensor.Id, StringComparer.Ordinal)],
        };

        // Such a sensor fires in as regular an order as any, so the timing cannot single it out. But it marks no point of a walk.
        var names = new SensorNames(home.Sensors);
        HashSet<string> areas =
        [
            .. busiest.Where(sensor => sensor.IsArea).Select(sensor => sensor.Name),
            .. areaSensors.Select(id => names.Find(id)?.Id
                ?? throw new BadInputException($"--area-sensors has {Excerpt.Of(id)}, which is no sensor of {log}.")),
        ];
        string[] motion = [.. home.Sensors.Where(sensor => sensor.Kind == SensorKind.Motion).Select(sensor => sensor.Id)];
        var reading = new RowTally(log, _ => { });
        List<LineSuggestion> lines = LineSuggestion.Likeliest(motion.Except(areas).ToHashSet(), EventLog.Read(columns, home, reading));
        return new LogDraft(home, lines, [.. motion.Where(areas.Contains)], [.. reading.Reading()]);
    }

    private static LogColumns ColumnsOf(string log, ReadingOptions options) =>
        Recording.Open(log, null, options.Or(new() { DateOrder = DateOrder.Unimportant })) switch
        {
            { Log: { } columns } => columns,
            { Kind: RecordingKind.Capture } => throw new BadInputException(
                $"{log} is a capture, not an event log. Run `gait init` without --from-log, and then `gait learn` on the capture."),
            _ => throw new BadInputException(
                $"{log} is a table of walks, not an event log, and names no sensors. Run `gait init` without --from-log."),
        };

    private static List<LoggedSensor> Survey(LogColumns columns, Home home, RowTally tally)
    {
        var homes = new HomeColumn(columns.Table, home.Name);
        Timestamps times = columns.Time.Reader(home.Zone);
        TableRow? undated = null;
        var sensors = new Dictionary<string, LoggedSensor>(StringComparer.OrdinalIgnoreCase);
        foreach (TableRow row in columns.Table.Rows(tally).Where(row => homes.Keeps(row, tally)))
        {
            if (!times.TryParse(columns.Time.TextOf(row), out _))
            {
                undated ??= row;
                continue;
            }

            (string cell, LoggedState? state) = columns.CellsOf(row);
            if ((cell is ['\'', ..] ? cell.Trim('\'') : cell) is not { Length: > 0 } name)
            {
                continue;
            }

            if (!sensors.TryGetValue(NameKey.Of(name), out LoggedSensor? sensor))
            {
                sensors[NameKey.Of(name)] = sensor = sensors.Count < MostNames ? new LoggedSensor(name) : throw new BadInputException(
                    $"{tally.Path}: {columns.Table.NameOf(columns.Sensor[0])} has over {MostNames} different values, so it does not name "
                    + "sensors. Name the right one with --columns sensor=COLUMN.");
            }

            sensor.See(state ?? LoggedState.Unknown, row[columns.Room], columns.NamesRooms, row.Cells);
        }

        homes.Summarise(tally);
        times.Summarise(tally);
        return sensors.Count == 0 && undated is { } first
            ? throw new BadInputException($"{tally.Path}: no row has a readable time. In line {first.Line}, {columns.Time.FaultOf(first)}.")
            : [.. sensors.Values];
    }

    private static void LeaveOut(IEnumerable<LoggedSensor> sensors, string why, RowTally tally)
    {
        string[] names = [.. sensors.Select(sensor => sensor.Name).Order(StringComparer.Ordinal)];
        if (names.Length > 0)
        {
            tally.Warn($"left out {names.Length} name(s) {why}: {Excerpt.List(names)}.");
        }
    }
}
