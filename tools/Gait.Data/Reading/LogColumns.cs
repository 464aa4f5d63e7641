using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>Where an event log has what. A column that it lacks is -1.</summary>
/// <param name="Table">The log.</param>
/// <param name="Time">The time of the event, or the start of an interval.</param>
/// <param name="End">The end of an interval, or null.</param>
/// <param name="Sensor">The sensor's name.</param>
/// <param name="State">The state. Without one, every row is a firing.</param>
/// <param name="Room">The sensor's room.</param>
internal sealed record LogColumns(Table Table, TimeColumn Time, TimeColumn? End, int Sensor, int State, int Room)
{
    // Below one good line in this many, the good ones are chance.
    private const int WorstShare = 10;

    /// <summary>Whether enough of the first rows are events for the file to be taken for a log.</summary>
    public bool IsConvincing => Table.HasHeader || Table.Sample.Count(row => StateOf(row) != LoggedState.Unknown) * WorstShare >= Table.Head.Count;

    /// <summary>A column that may hold the true states, where the one taken for them never changes; or -1.</summary>
    public int RivalState => Table.HasHeader && State >= 0 && IsLabel(Table, State)
        ? Table.Columns.FirstOrDefault(column => column != Sensor && Varies(Table, column), -1)
        : -1;

    /// <summary>Null for a table that is no log. <paramref name="names"/> are the home's sensors, where they are known.</summary>
    public static LogColumns? Find(Table table, SensorNames names)
    {
        if (table.HasHeader)
        {
            return Within(table, names);
        }

        // Logs mix their separators, even within a line, so the plain layout is read as words wherever that reads as much.
        LogColumns? cells = Within(table, names);
        LogColumns? words = Within(table.AsWords(names.Spellings), names);
        int lead = (words?.CountEvents(names) ?? -1) - (cells?.CountEvents(names) ?? -1);
        return lead > 0 || (lead == 0 && words is { Sensor: 1, State: 2 }) ? words : cells;
    }

    /// <summary>The row's sensor and state. A room's name of more or fewer words than usual shifts both.</summary>
    public (string Sensor, string State) CellsOf(TableRow row)
    {
        if (Table.HasHeader || State - Time.Index <= 2 || StateWords.IsPlainState(row[State]))
        {
            return (row[Sensor], row[State]);
        }

        int state = Array.FindIndex(row.Cells, StateWords.IsPlainState);
        return state < 0 ? (row[Sensor], row[State]) : (row[Sensor == State - 1 ? state - 1 : Sensor], row[state]);
    }

    public LoggedState StateOf(TableRow row)
    {
        // In a log without names, a further cell may be a state that the first rows did not show.
        bool isBare = State < 0 && (Table.HasHeader || row.Cells.Length <= Table.Width);
        return isBare ? LoggedState.On : StateWords.Of(State < 0 ? row[Table.Width] : CellsOf(row).State);
    }

    private static LogColumns? Within(Table table, SensorNames names)
    {
        if (TimeColumn.Find(table) is not { } time)
        {
            return null;
        }

        TimeColumn? end = time.FindEnd();
        int[] free =
        [
            .. table.Columns.Where(column => !time.Takes(column) && end?.Takes(column) != true
                && !ColumnNames.Home.Contains(table.KeyOf(column)) && table.Holds(column, cell => cell != "")),
        ];
        if (free is [0, _, ..] && table.KeyOf(0) is "" or "index" or "unnamed0" && table.IsIndex(0) && (free.Length > 2 || time.Index == 1))
        {
            free = free[1..];
        }

        int state = FindState(table, free, hasEnd: end is not null);
        int[] naming = [.. free.Where(column => column != state && (table.HasHeader || state < 0 || column < state || state == free[0]))];
        int sensor = FindSensor(table, naming, names);
        if (sensor < 0 || (state < 0 && !table.HasHeader && end is null && free.Length > 1))
        {
            return null;
        }

        int room = table.HasHeader
            ? table.AllNamed(ColumnNames.Room).FirstOrDefault(column => column != sensor, -1)
            : naming.FirstOrDefault(column => column != sensor && state >= 0 && table.Holds(column, cell => cell.Any(char.IsLetter)), -1);
        return new LogColumns(table, time, end, sensor, state, room);
    }

    // Other sensors' readings, such as temperatures, may outnumber the states by far.
    private static int FindState(Table table, int[] free, bool hasEnd)
    {
        bool Shows(int column, Func<string, bool> test) => table.Sample.Count(row => test(row[column])) * WorstShare >= table.Sample.Count;
        int[] named = [.. table.AllNamed(ColumnNames.State)];
        IEnumerable<int> words = free.Where(column => Shows(column, StateWords.IsPlainState))
            .OrderByDescending(column => table.Sample.Count(row => StateWords.IsPlainState(row[column])));

        // Digits and rarer words count without a name only where they follow a sensor's name, and not in a list of intervals.
        IEnumerable<int> others = table.HasHeader || hasEnd ? [] : free.Skip(1).Where(column => Shows(column, StateWords.IsState)
            && (!table.Holds(column, StateWords.IsVerb) || IsLabel(table, column - 1))
            && !(IsLabel(table, column) && table.Holds(column + 1, cell => cell.Any(char.IsLetter) && StateWords.IsState(cell))));
        IEnumerable<int> varying = free.Where(column => table.HasHeader && !ColumnNames.IsKnown(table.KeyOf(column)) && Varies(table, column));
        return named.Where(column => Shows(column, StateWords.IsState)).OrderBy(column => IsLabel(table, column))
            .Concat(words).Concat(others).Concat(named).Concat(varying)
            .FirstOrDefault(-1);
    }

    /// <summary>Whether the column has one vague state throughout, as a type "motion" or a device's status "active" has.</summary>
    private static bool IsLabel(Table table, int column) => !table.Sample.Any(row => StateWords.IsPlainState(row[column]))
        && table.Sample.Select(row => StateWords.Of(row[column])).Where(state => state != LoggedState.Unknown).Distinct().Count() == 1;

    private static bool Varies(Table table, int column) => table.Sample.All(row => StateWords.IsState(row[column]))
        && table.Sample.Select(row => StateWords.Of(row[column])).Distinct().Count() > 1;

    private static int FindSensor(Table table, int[] naming, SensorNames names)
    {
        if (table.Named(ColumnNames.Sensor) is >= 0 and int named)
        {
            return named;
        }

        int Distinct(int column, Func<string, bool> test) => table.Sample.Select(row => row[column]).Where(test).Distinct().Count();
        int[] maybe = [.. table.AllNamed(ColumnNames.MaybeSensor).Where(column => !(table.IsIndex(column) && table.Sample.Count > 1))];

        // A room may share its name with a sensor, but the sensors' column has more of the home's names, and spells them alike.
        IEnumerable<int> ours = maybe.Union(naming)
            .Where(column => Distinct(column, cell => names.Find(cell) is not null) > 0)
            .OrderByDescending(column => (Distinct(column, cell => names.Find(cell) is not null), Distinct(column, cell => names.Find(cell)?.Id == cell)));

        // A home has more sensors than rooms, and their names are more likely to hold digits.
        IEnumerable<int> likely = table.HasHeader ? maybe : naming
            .Where(column => naming.Length > 1 || table.Width > 2 || table.Holds(column, cell => !Numbers.TryParse(cell, out _)))
            .OrderByDescending(column => (table.Holds(column, IsNumberedName), Distinct(column, _ => true)));
        return ours.Concat(likely).FirstOrDefault(-1);
    }

    private static bool IsNumberedName(string cell) => cell.Any(char.IsLetter) && cell.Any(char.IsAsciiDigit);

    private int CountEvents(SensorNames names) => Table.Sample
        .Where(row => StateOf(row) != LoggedState.Unknown && TimeShape.IsMoment(Time.TextOf(row)))
        .Sum(row => names.Find(CellsOf(row).Sensor) is null ? 1 : 2);
}
