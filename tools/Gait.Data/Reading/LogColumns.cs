using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>Where an event log has what. A column that it lacks is -1.</summary>
/// <param name="Table">The log.</param>
/// <param name="Time">The time of the event, or the start of an interval.</param>
/// <param name="End">The end of an interval, or null.</param>
/// <param name="Sensor">The columns that together make the sensor's name.</param>
/// <param name="State">The state. Without one, every row is a firing.</param>
/// <param name="Room">The sensor's room.</param>
internal sealed record LogColumns(Table Table, TimeColumn Time, TimeColumn? End, int[] Sensor, int State, int Room)
{
    // Below one good line in this many, the good ones are chance.
    private const int WorstShare = 10;

    /// <summary>Whether the cells are where they seem to be. In a row of words, a room's name of two words shifts the rest.</summary>
    private readonly bool _isFixed = Table.HasHeader || State - Time.Columns[^1] <= 2 || Table.Options.Columns is not null
        || Table.Sample.Any(row => StateWords.IsArrow(row[State - 1]));

    /// <summary>Whether enough of the first rows are events for the file to be taken for a log.</summary>
    public bool IsConvincing => Table.HasHeader || Table.Options.Columns is not null
        || Table.Sample.Count(row => CellsOf(row).State is not (null or LoggedState.Unknown)) * WorstShare >= Table.Head.Count;

    /// <summary>Which columns were taken, for the user to check.</summary>
    public string Description => $"the time from {Time.Name}{(End is null ? "" : $", the end from {End.Name}")}, the sensor from "
        + $"{string.Join(" and ", Sensor.Select(Table.NameOf))}, and {(State < 0 ? "no state" : $"the state from {Table.NameOf(State)}")}";

    /// <summary>The value of --columns that makes the room a part of each sensor's name.</summary>
    public string WithRoomInName => Table.Choice.With("sensor", Table.ValueFor([.. Sensor, Room]));

    /// <summary>Whether the header or the user says that the column of rooms is one.</summary>
    public bool NamesRooms => Room >= 0 && (Table.HasHeader || Table.Choice.Has("room"));

    /// <summary>Null for a table that is no log. <paramref name="names"/> are the home's sensors, where they are known.</summary>
    public static LogColumns? Find(Table table, SensorNames names)
    {
        // Logs mix their separators, even within a line, so the plain layout is read as words wherever that reads as much.
        LogColumns? cells = Within(table, names);
        LogColumns? words = table.HasHeader || table.Options.Columns is not null ? null : Within(table.AsWords(names.Spellings), names);
        int lead = (words?.CountEvents(names) ?? -1) - (cells?.CountEvents(names) ?? -1);
        return lead > 0 || (lead == 0 && words is { Sensor: [1], State: 2 }) ? words : cells;
    }

    /// <summary>The row's sensor and state. The state is null where its cell is empty.</summary>
    public (string Sensor, LoggedState? State) CellsOf(TableRow row)
    {
        int found = _isFixed || StateWords.IsPlainState(row[State]) ? -1 : Array.FindIndex(row.Cells, StateWords.IsPlainState);
        int state = found < 0 ? State : found;
        string sensor = Sensor is [int only] ? row[only == State - 1 ? state - 1 : only] : string.Concat(Sensor.Select(part => row[part]));

        // In a log without names, a further cell may be a state that the first rows did not show.
        string word = State >= 0 ? row[state] : Table.HasHeader || row.Cells.Length <= Table.Width ? "on" : row[Table.Width];
        return (sensor, word == "" ? null : StateWords.Of(word));
    }

    /// <summary>A sensor's name that the first rows show in several rooms, with those rooms; or null.</summary>
    public IGrouping<string, string>? NameInSeveralRooms() => Table.Sample.Where(row => NamesRooms && row[Room] != "")
        .Select(row => (CellsOf(row).Sensor, Room: row[Room].ToUpperInvariant())).Distinct()
        .GroupBy(seen => seen.Sensor, seen => seen.Room).FirstOrDefault(rooms => rooms.Count() > 1);

    private static LogColumns? Within(Table table, SensorNames names)
    {
        if (TimeColumn.Find(table) is not { } time)
        {
            return null;
        }

        TimeColumn? end = time.FindEnd();
        int[]? sensor = table.Choice.Of("sensor", table);
        int[] free =
        [
            .. table.Columns.Where(column => !time.Takes(column) && end?.Takes(column) != true
                && !ColumnNames.Home.Contains(table.KeyOf(column)) && table.Holds(column, cell => cell != "")),
        ];
        if (free is [0, _, ..] && table.KeyOf(0) is "" or "index" or "unnamed0" && table.IsIndex(0) && (free.Length > 2 || time.Takes(1)))
        {
            free = free[1..];
        }

        int? givenState = table.Choice.OneOf("state", table);
        int[] states = givenState is { } given ? [given] : [.. FindStates(table, free, hasEnd: end is not null).Except(sensor ?? [])];
        int state = states.FirstOrDefault(-1);
        int[] naming = [.. free.Except(states).Where(column => table.HasHeader || state < 0 || column < state || state == free[0])];
        int[] sensors = sensor is null ? FindSensors(table, naming, names) : [];
        if (sensor is null && (sensors is [] || (states is [] && !table.HasHeader && end is null && free.Length > 1)))
        {
            return null;
        }

        table.Only("state", states, column => [column]);
        sensor ??= [table.Only("sensor", sensors, column => [column])];
        int room = table.Choice.OneOf("room", table) ?? (table.HasHeader
            ? table.AllNamed(ColumnNames.Room).FirstOrDefault(column => sensor is not [int only] || column != only, -1)
            : naming.Except(sensor).FirstOrDefault(column => state >= 0 && table.Holds(column, cell => cell.Any(char.IsLetter)), -1));
        var log = new LogColumns(table, time, end, sensor, state, room);
        if (table.HasHeader)
        {
            StateDoubts.AskAbout(log, others: [.. free.Except([state, .. sensor])]);
        }

        return log;
    }

    /// <summary>The columns that have the best claim to hold the state, and that differ. An old state has none.</summary>
    private static IEnumerable<int> FindStates(Table table, int[] free, bool hasEnd)
    {
        // Other sensors' readings, such as temperatures, may outnumber the states by far.
        bool Shows(int column, Func<string, bool> test) => table.Sample.Count(row => test(row[column])) * WorstShare >= table.Sample.Count;
        bool IsOld(int column) => ColumnNames.IsOldState(table.KeyOf(column))
            || (!table.HasHeader && Shows(column + 1, StateWords.IsArrow) && Shows(column + 2, StateWords.IsState));
        int[] showing = [.. table.Columns.Where(column => !IsOld(column) && Shows(column, StateWords.IsState))];
        int[] named = [.. table.AllNamed(ColumnNames.State).Intersect(showing)];
        int[] unnamed = [.. free.Intersect(showing).Where(column => !ColumnNames.IsKnown(table.KeyOf(column)))];

        // Digits and rarer words count without a name only where they follow a sensor's name, and not in a list of intervals.
        int[] vague = table.HasHeader ? [.. unnamed.Where(column => Varies(table, column))]
            : hasEnd ? []
            : [.. unnamed.Where(column => column != free[0] && (!table.Holds(column, StateWords.IsVerb) || IsLabel(table, column - 1)))];

        // Columns that never have a state in the same row are one column, which a name of several words has shifted.
        int[] plain = [.. unnamed.OrderByDescending(column => table.Sample.Count(row => StateWords.IsPlainState(row[column])))];
        plain = Array.FindAll(plain, column => WorstShare * table.Sample.Count(
            row => StateWords.IsPlainState(row[column]) && StateWords.IsPlainState(row[plain[0]])) >= table.Sample.Count);
        IEnumerable<int>[] ranks =
        [
            table.AllNamed(ColumnNames.NewState).Intersect(showing),
            named.Where(column => table.KeyOf(column) is "state" or "sensorstate" && (!IsLabel(table, column) || named.Length == 1)),
            named.Where(column => !IsLabel(table, column)),
            plain,
            table.HasHeader ? named.Concat(vague) : vague.Where(column => !IsLabel(table, column)),
            vague.TakeLast(1),
            table.AllNamed(ColumnNames.State).Take(1),
        ];
        return (ranks.FirstOrDefault(rank => rank.Any()) ?? [])
            .DistinctBy(column => string.Concat(table.Sample.Select(row => StateWords.Of(row[column]))));
    }

    /// <summary>Whether the column has one vague state throughout, as a type "motion" or a device's status "active" has.</summary>
    private static bool IsLabel(Table table, int column) => !table.Sample.Any(row => StateWords.IsPlainState(row[column]))
        && table.Sample.Select(row => StateWords.Of(row[column])).Where(state => state != LoggedState.Unknown).Distinct().Count() == 1;

    private static bool Varies(Table table, int column) => table.Sample.All(row => StateWords.IsState(row[column]))
        && table.Sample.Select(row => StateWords.Of(row[column])).Distinct().Count() > 1;

    /// <summary>The sensor's column, or those between which the user must choose.</summary>
    private static int[] FindSensors(Table table, int[] naming, SensorNames names)
    {
        if (table.Named(ColumnNames.Sensor) is >= 0 and int named)
        {
            return [named];
        }

        int Distinct(int column, Func<string, bool> test) => table.Sample.Select(row => row[column]).Where(test).Distinct().Count();
        int Known(int column) => Distinct(column, cell => names.Find(cell) is not null);
        int[] maybe = [.. table.AllNamed(ColumnNames.MaybeSensor).Where(column => !(table.IsIndex(column) && table.Sample.Count > 1))];

        // A room may share its name with a sensor, but the sensors' column has more of the home's names, and spells them alike.
        IEnumerable<int> ours = maybe.Union(naming).Where(column => Known(column) > 0)
            .OrderByDescending(column => (Known(column), Distinct(column, cell => names.Find(cell)?.Id == cell)));

        // A home has more sensors than rooms, and their names are more likely to hold digits.
        IEnumerable<int> likely = table.HasHeader ? maybe : naming
            .Where(column => naming.Length > 1 || table.Width > 2 || table.Holds(column, cell => !Numbers.TryParse(cell, out _)))
            .OrderByDescending(column => (table.Holds(column, IsNumberedName), Distinct(column, _ => true)));

        // A column of lone letters, such as V and S, is only a part of a name.
        return ours.Concat(likely).Take(1).ToArray() is [_] best ? best
            : [.. naming.Where(column => table.Holds(column, IsName))];
    }

    private static bool IsName(string cell) => cell.Length > 1 && cell.Any(char.IsLetter) && !StateWords.IsState(cell);

    private static bool IsNumberedName(string cell) => cell.Any(char.IsLetter) && cell.Any(char.IsAsciiDigit);

    private int CountEvents(SensorNames names) => Table.Sample
        .Where(row => TimeShape.IsMoment(Time.TextOf(row)) || Table.Options.TimeFormat is not null).Select(CellsOf)
        .Sum(cells => cells.State is null or LoggedState.Unknown ? 0 : names.Find(cells.Sensor) is null ? 1 : 2);
}
