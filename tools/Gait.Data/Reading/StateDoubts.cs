using Gait.Model;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>
/// Holds the reading that a header suggests against the rows below it. A wrong reading of the states takes the end of a motion, or
/// another kind of event, for a firing, and gives speeds that look sound.
/// </summary>
internal static class StateDoubts
{
    private const int FewestChanges = 4;

    /// <summary>Refuses the log, with the option that settles the doubt, if one of the <paramref name="others"/> raises one.</summary>
    public static void AskAbout(LogColumns log, int[] others)
    {
        Table table = log.Table;
        if (!table.Choice.Has("state") && log.End is null)
        {
            int[] alternating = Array.FindAll(others, column => Alternates(log, column));
            if (log.State < 0 && alternating is [int unread, ..])
            {
                throw UnreadStates(table, unread);
            }

            table.Only("state", [log.State, .. alternating.Where(column => IsRival(table, log.State, column))], column => [column]);
        }

        if (!table.Choice.Has("sensor"))
        {
            foreach (int column in table.AllNamed(ColumnNames.Attribute).Intersect(others))
            {
                RefuseMixedAttributes(log, column);
            }
        }
    }

    /// <summary>Whether each sensor's rows go to and fro between two words, as states do in any language.</summary>
    private static bool Alternates(LogColumns log, int column)
    {
        (string First, string Second)[] steps =
        [
            .. log.Table.Sample.Where(row => row[column] != "" && StateWords.Of(row[column]) != LoggedState.Unavailable)
                .GroupBy(row => log.CellsOf(row).Sensor, row => row[column])
                .Where(cells => cells.Distinct().Count() <= 2)
                .SelectMany(cells => cells.Zip(cells.Skip(1))),
        ];
        return steps.Count(step => step.First != step.Second) is >= FewestChanges and int changes && changes * 4 >= steps.Length * 3
            && changes * 2 >= log.Table.Sample.Count;
    }

    // A state that never changes may be a device's status. One that is always another's opposite is either the old or the new.
    private static bool IsRival(Table table, int state, int other)
    {
        if (ColumnNames.IsOldState(table.KeyOf(other)) || ColumnNames.NewState.Contains(table.KeyOf(state)))
        {
            return false;
        }

        HashSet<string> words = [.. table.Sample.Select(row => row[state])];
        return words.Count == 1
            || table.Sample.Count(row => row[other] != row[state] && words.Contains(row[other])) * 4 >= table.Sample.Count * 3;
    }

    private static BadInputException UnreadStates(Table table, int column)
    {
        string cure = table.Holds(column, StateWords.IsState)
            ? $"If they are the new states, give {Option(table, "state", table.ValueFor(column))}"
            : "If they are states, replace them with ON and OFF";
        return new BadInputException(
            $"{table.Path}: {table.NameOf(column)} changes with each of a sensor's rows, between "
            + $"{Excerpt.List([.. table.Sample.Select(row => row[column]).Distinct().Take(2)])}. {cure}. "
            + $"If every row is a firing, give {Option(table, "state", "none")}.");
    }

    private static void RefuseMixedAttributes(LogColumns log, int column)
    {
        Table table = log.Table;
        IGrouping<string, string>? mixed = table.Sample.Select(row => (Cells: log.CellsOf(row), Attribute: row[column]))
            .Where(row => row.Attribute != "" && row.Cells.State is not (null or LoggedState.Unknown or LoggedState.Unavailable))
            .GroupBy(row => row.Cells.Sensor, row => row.Attribute).FirstOrDefault(attributes => attributes.Distinct().Count() > 1);
        if (mixed is not null)
        {
            throw new BadInputException(
                $"{table.Path}: {Excerpt.Of(mixed.Key)} has states for {Excerpt.List([.. mixed.Distinct()])} under {table.NameOf(column)}. "
                + $"To make each a sensor of its own, draft the home file with "
                + $"{Option(table, "sensor", table.ValueFor([.. log.Sensor, column]))}. "
                + $"To read them all as one, give {Option(table, "sensor", table.ValueFor(log.Sensor))}.");
        }
    }

    private static string Option(Table table, string role, string value) => $"--columns {Excerpt.Of(table.Choice.With(role, value))}";
}
