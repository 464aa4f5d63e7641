using System.CommandLine;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Text;
using Gait.Server.Collecting;

namespace Gait.Cli.Serving;

internal static class HomeLoginCommand
{
    public static Command Create(Terminal terminal)
    {
        var home =
            new Option<string>("--home") { Description = "The home, which is also the user name.", HelpName = "NAME", Required = true };
        Option<string> db = CommonOptions.Database();
        var command = new Command("login", "Print a new password for a home at the embedded broker. Its earlier one ends.") { home, db };
        command.SetAction(parsed =>
        {
            string name = parsed.GetRequiredValue(home);
            using var database = Database.Open(parsed.GetRequiredValue(db));
            if (database.Session.Number(
                "SELECT 1 FROM home_files WHERE home = $1 AND home NOT IN (SELECT home FROM retired)", name) is null)
            {
                throw new BadInputException($"The home {Excerpt.Of(name)} has no stored file, or is retired. Add it with `gait home add`.");
            }

            database.Session.Audit(AuditLog.CommandUser, name, "Made a new password for the embedded broker.");
            terminal.Error.WriteLine($"The user name is {name}. This is its password, which cannot be shown again:");
            terminal.Out.WriteLine(HomeLogins.Renew(database.Session, name));
        });
        return command;
    }
}
