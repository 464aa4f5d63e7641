using System.CommandLine;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Cli;

/// <summary>The options with which a user says how a file is to be read. They are the same in every command that reads a table.</summary>
internal static class TableOptions
{
    public static Option[] Create() =>
    [
        Text("--columns", "ROLE=COLUMN,...", "Which column is which, by name or number, as time=1,sensor=zone+number,state=none. "
            + "The roles are time, end, sensor, state, room, speed, seconds and tag."),
        Text("--time-format", "PATTERN", "An unusual spelling of the times, as \"dd.MM.yyyy HH.mm.ss\"."),
        Text("--date-order", "dmy|mdy|ymd", "The order of day, month and year in a date such as 03/04/26.")
            .AcceptOnlyFromAmong([.. HomeWords.DateOrders.Keys]),
        Text("--encoding", "NAME", "The encoding of a file that is not UTF-8, as windows-1252."),
        Text("--sheet", "NAME", "The sheet to read, in a workbook that has rows on several."),
    ];

    /// <summary>What was given for the options that <see cref="Create"/> made for the command.</summary>
    public static ReadingOptions Of(ParseResult parsed) => new()
    {
        Columns = parsed.GetValue<string>("--columns"),
        TimeFormat = parsed.GetValue<string>("--time-format"),
        DateOrder = HomeWords.DateOrders.GetValueOrDefault(parsed.GetValue<string>("--date-order") ?? ""),
        Encoding = parsed.GetValue<string>("--encoding"),
        Sheet = parsed.GetValue<string>("--sheet"),
    };

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };
}
