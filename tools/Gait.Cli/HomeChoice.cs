using System.CommandLine;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Cli;

/// <summary>The two ways to name a home: by its file, or by its name in the database.</summary>
internal sealed class HomeChoice
{
    public Option<string> Config { get; } = new("--config") { Description = "The home file.", HelpName = "HOME.json" };

    public Option<string> Name { get; } =
        new("--home") { Description = "The home's name in the database, in place of --config.", HelpName = "NAME" };

    public bool IsGiven(ParseResult parsed) => (parsed.GetValue(Config) ?? parsed.GetValue(Name)) is not null;

    /// <summary>The name alone. The database need not be open yet.</summary>
    public string NameOf(ParseResult parsed) => (parsed.GetValue(Config), parsed.GetValue(Name)) switch
    {
        ({ } path, null) => HomeFile.Load(path).Name,
        (null, { } name) => name,
        _ => throw NeedsOne(),
    };

    /// <summary>The home in --config, or null when --home names it.</summary>
    public Home? FromFile(ParseResult parsed) => (parsed.GetValue(Config), parsed.GetValue(Name)) switch
    {
        ({ } path, null) => HomeFile.Load(path),
        (null, not null) => null,
        _ => throw NeedsOne(),
    };

    /// <summary>The home that --home names.</summary>
    public Home FromDatabase(ParseResult parsed, Database database, Terminal terminal)
    {
        string name = parsed.GetRequiredValue(Name);
        database.RequireHome(name);
        if (database.FindHome(name) is null)
        {
            terminal.Warn(
                $"No home file is stored for {name}, so its days are those of UTC and it has no rooms. `gait home add` stores one.");
        }

        return database.HomeOrStandIn(name);
    }

    private static BadInputException NeedsOne() => new("Name the home with either --config or --home.");
}
