using Gait.Model;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>The columns that the user has named, as in "time=1,sensor=zone+number,state=none".</summary>
internal sealed class ColumnChoice
{
    private static readonly string[] Roles = ["time", "end", "sensor", "state", "room", "speed", "seconds", "tag"];

    private readonly Dictionary<string, string> _columns = [];

    /// <param name="text">The option's value, or null.</param>
    public ColumnChoice(string? text)
    {
        foreach (string part in (text ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (part.Split('=', 2, StringSplitOptions.TrimEntries) is not [string role, { Length: > 0 } columns]
                || !Roles.Contains(role.ToLowerInvariant()) || !_columns.TryAdd(role.ToLowerInvariant(), columns))
            {
                throw new BadInputException(
                    $"--columns has {Excerpt.Of(part)}. Give each of {string.Join(", ", Roles)} at most once, with a column's name "
                    + "or number, as in time=1,sensor=Device.");
            }
        }
    }

    /// <summary>The names that the table's header must have.</summary>
    public IEnumerable<string> Keys => _columns.Values.SelectMany(columns => columns.Split('+'))
        .Select(ColumnNames.KeyOf).Where(key => key != "none" && !key.All(char.IsAsciiDigit));

    public bool Has(string role) => _columns.ContainsKey(role);

    /// <summary>The role's columns: none where the user said so, and null where the user said nothing.</summary>
    public int[]? Of(string role, Table table)
    {
        if (!_columns.TryGetValue(role, out string? columns))
        {
            return null;
        }

        int Find(string name) => (int.TryParse(name, out int number) ? number - 1 : table.Named(ColumnNames.KeyOf(name))) is var column
            && column >= 0 && column < table.Width
            ? column
            : throw new BadInputException(
                $"{table.Path} has no column {Excerpt.Of(name)}, which --columns or the home's `log` names. {table.Listing}");
        int[] found = role is "end" or "state" or "room" && columns.Equals("none", StringComparison.OrdinalIgnoreCase) ? []
            : table.Named(ColumnNames.KeyOf(columns)) >= 0 ? [Find(columns)]
            : Array.ConvertAll(columns.Split('+', StringSplitOptions.TrimEntries), Find);
        return found.Length <= 1 || role is "time" or "end" or "sensor" ? found
            : throw new BadInputException($"--columns gives several columns for the {role}. Only a time or a sensor may have several.");
    }

    /// <summary>The role's one column; -1 for none, and null where the user said nothing.</summary>
    public int? OneOf(string role, Table table) => Of(role, table)?.FirstOrDefault(-1);

    /// <summary>The option's value with this role set too.</summary>
    public string With(string role, string columns) =>
        string.Join(',', _columns.Where(given => given.Key != role).Select(given => $"{given.Key}={given.Value}")
            .Append($"{role}={columns}"));
}
