using System.CommandLine;
using Gait.Data.Storage;
using Gait.Model;

namespace Gait.Cli.Backend;

internal static class EraseCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> db = CommonOptions.Database();
        var choice = new HomeChoice();
        var yes = new Option<bool>("--yes") { Description = "Do not ask." };
        var command = new Command("erase", "Remove all of one home's data from the database, for good.")
        {
            choice.Config, choice.Name, db, yes,
        };
        command.SetAction(parsed =>
        {
            string home = choice.NameOf(parsed);
            using var database = Database.Open(parsed.GetRequiredValue(db));
            database.RequireHome(home);
            if (!parsed.GetValue(yes))
            {
                Confirm(terminal, home);
            }

            long walks = Erasure.Erase(database, home, terminal.Warn);
            terminal.Out.WriteLine($"Erased {home}: {walks} walk(s), and its firings, health, home file, alarms and set-aside messages.");
        });
        return command;
    }

    private static void Confirm(Terminal terminal, string home)
    {
        if (!terminal.IsInteractive)
        {
            throw new BadInputException($"Erasing {home} cannot be undone. Add --yes to go ahead.");
        }

        terminal.Error.Write($"This erases all data of {home} and cannot be undone. Type the home's name to go ahead: ");
        if (terminal.In.ReadLine()?.Trim() != home)
        {
            throw new JobFailedException("That is not the home's name. Nothing was erased.");
        }
    }
}
