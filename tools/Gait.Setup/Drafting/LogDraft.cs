using System.Text.Json.Nodes;
using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Text;

namespace Gait.Setup.Drafting;

/// <summary>A home file drafted from an event log. It has no line, since a log cannot tell where the sensors are.</summary>
/// <param name="Home">The home.</param>
/// <param name="Lines">The likeliest lines, best first.</param>
/// <param name="AreaSensors">The motion sensors that are in no suggestion because they watch a whole room.</param>
internal sealed record LogDraft(Home Home, IReadOnlyList<LineSuggestion> Lines, IReadOnlyList<string> AreaSensors)
{
    private const int MostNames = 10_000;
    private const int MaxNamesListed = 12;

    /// <param name="log">The event log.</param>
    /// <param name="name">The home's name.</param>
    /// <param name="zone">Its time zone.</param>
    /// <param name="path">The home file to be.</param>
    /// <param name="areaSensors">Sensors that watch a whole room, besides those that the log calls so.</param>
    /// <param name="warn">Told of what is left out.</param>
    public static LogDraft Of(string log, string name, string zone, string path, IEnumerable<string> areaSensors, Action<string> warn)
    {
        var file = new JsonObject { ["$schema"] = $"./{NewHome.SchemaFile}", ["home"] = name, ["timezone"] = zone, ["sensors"] = new JsonArray() };
        Home home = HomeFile.Parse(file.ToJsonString(), path);
        if (Recording.Detect(log) is not RecordingKind.EventLog and var kind)
        {
            throw new BadInputException(kind == RecordingKind.Capture
                ? $"{log} is a capture, not an event log. Run `gait init` without --from-log, and then `gait learn` on the capture."
                : $"{log} is a table of walks, not an event log, and names no sensors. Run `gait init` without --from-log.");
        }

        var tally = new RowTally(log, warn);
        ILookup<bool, LoggedSensor> seen = Survey(tally, name).ToLookup(
            sensor => sensor.Fires && sensor.Name.Length <= HomeLimits.LogIdLength && !sensor.Name.Any(char.IsControl));
        LoggedSensor[] busiest = [.. seen[true].OrderByDescending(sensor => sensor.Rows)];
        LeaveOut(seen[false], "that do not report motion or an opening", tally);
        LeaveOut(busiest.Skip(HomeLimits.Sensors), $"with the fewest rows, since a home has at most {HomeLimits.Sensors} sensors", tally);
        if (busiest.Length == 0)
        {
            throw new BadInputException($"{log}: no sensor in it reports a state such as ON, OFF, OPEN or CLOSE.");
        }

        home = home with
        {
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
        IEnumerable<Firing> firings = EventLog.Read(home, new RowTally(log, _ => { }), dateOrder: DateOrder.Unimportant);
        return new LogDraft(home, LineSuggestion.Likeliest(motion.Except(areas).ToHashSet(), firings), [.. motion.Where(areas.Contains)]);
    }

    private static List<LoggedSensor> Survey(RowTally tally, string home)
    {
        LogColumns columns = LogColumns.Find(Table.Open(tally.Path), new SensorNames([]))!;
        var homes = new HomeColumn(columns.Table, home);
        var sensors = new Dictionary<string, LoggedSensor>(StringComparer.OrdinalIgnoreCase);
        foreach (TableRow row in columns.Table.Rows(tally).Where(row => homes.Keeps(row, tally)))
        {
            if (columns.CellsOf(row).Sensor is not { Length: > 0 } name
                || (columns.Time.TextOf(row) is var time && !TimeShape.IsMoment(time) && !SerialDate.IsTime(time)))
            {
                continue;
            }

            if (!sensors.TryGetValue(NameKey.Of(name), out LoggedSensor? sensor))
            {
                sensors[NameKey.Of(name)] = sensor = sensors.Count < MostNames ? new LoggedSensor(name) : throw new BadInputException(
                    $"{tally.Path}: {columns.Table.NameOf(columns.Sensor)} has over {MostNames} different values, so it does not name "
                    + "sensors. Add a header that calls the right column sensor.");
            }

            sensor.See(columns.StateOf(row), row[columns.Room], row.Cells);
        }

        homes.Summarise(tally);
        return [.. sensors.Values];
    }

    private static void LeaveOut(IEnumerable<LoggedSensor> sensors, string why, RowTally tally)
    {
        string[] names = [.. sensors.Select(sensor => Excerpt.Of(sensor.Name)).Order(StringComparer.Ordinal)];
        if (names.Length > 0)
        {
            string more = names.Length > MaxNamesListed ? " and more" : "";
            tally.Warn($"left out {names.Length} name(s) {why}: {string.Join(", ", names.Take(MaxNamesListed))}{more}.");
        }
    }
}
