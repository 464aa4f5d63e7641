using System.CommandLine;
using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Text;
using Gait.Server.Collecting;

namespace Gait.Cli.Backend;

internal static class SetAsideCommand
{
    public static Command Create(Terminal terminal) =>
        new("set-aside", "List the messages that a collector set aside, and store or delete them.")
        {
            List(terminal), Take(terminal), Drop(terminal),
        };

    private static Command List(Terminal terminal)
    {
        Option<string> db = CommonOptions.Database();
        Option<bool> json = CommonOptions.Json();
        var home = new HomeChoice();
        var command = new Command("list", "Show what is set aside, and why.") { db, home.Config, home.Name, json };
        command.SetAction(parsed =>
        {
            string? name = home.IsGiven(parsed) ? home.NameOf(parsed) : null;
            using Database database = Open(parsed.GetRequiredValue(db), name);
            List<SetAsideGroup> groups = SetAsideAdmin.List(database.Session, name);
            if (parsed.GetValue(json))
            {
                terminal.Out.WriteLine(JsonSerializer.Serialize(new { SetAside = groups }, JsonStyle.Options));
                return;
            }

            terminal.Out.WriteLine($"{groups.Sum(group => group.Count)} message(s) set aside.");
            foreach (SetAsideGroup group in groups)
            {
                string epoch = group.Epoch is null ? "" : $", epoch {group.Epoch}";
                string last = Timestamps.Format(group.Last.ToUnixTimeMilliseconds());
                terminal.Out.WriteLine($"\n{group.Count} on {group.Topic}{epoch}, the last at {last}\n  {group.Reason}");
            }
        });
        return command;
    }

    private static Command Take(Terminal terminal)
    {
        Option<string> db = CommonOptions.Database();
        var home = new HomeChoice();
        Option<string?> epoch = Epoch();
        var owner = new Option<string>("--as") { Description = "The home where they were measured, if it is another.", HelpName = "NAME" };
        var command = new Command("take", "Store a home's set-aside walks and firings.") { db, home.Config, home.Name, epoch, owner };
        command.SetAction(parsed =>
        {
            string name = home.NameOf(parsed);
            using Database database = Open(parsed.GetRequiredValue(db), name);
            string target = parsed.GetValue(owner) ?? name;
            database.RequireHome(target);
            StoreCounts counts = SetAsideAdmin.Take(database.Session, name, parsed.GetValue(epoch), target);
            terminal.Out.WriteLine(
                $"Stored {counts.Walks} walk(s) and {counts.Batches} batch(es) of firings under {target}; {counts.Repeats} repeat(s).");
            if (counts.SetAside > 0)
            {
                terminal.Warn($"{counts.SetAside} message(s) are no readable records, and stay. `gait set-aside drop` deletes them.");
            }
        });
        return command;
    }

    private static Command Drop(Terminal terminal)
    {
        Option<string> db = CommonOptions.Database();
        var home = new HomeChoice();
        Option<string?> epoch = Epoch();
        var yes = new Option<bool>("--yes") { Description = "Go ahead, though it cannot be undone." };
        var command = new Command("drop", "Delete a home's set-aside messages for good.") { db, home.Config, home.Name, epoch, yes };
        command.SetAction(parsed =>
        {
            string name = home.NameOf(parsed);
            if (!parsed.GetValue(yes))
            {
                throw new BadInputException("Dropping cannot be undone. Add --yes to go ahead.");
            }

            using Database database = Open(parsed.GetRequiredValue(db), name);
            terminal.Out.WriteLine($"Deleted {SetAsideAdmin.Drop(database.Session, name, parsed.GetValue(epoch))} message(s).");
        });
        return command;
    }

    private static Option<string?> Epoch() =>
        EpochOption.Create("The epoch, as `list` shows it; by default those that it shows without one.");

    private static Database Open(string db, string? home)
    {
        var database = Database.Open(db);
        try
        {
            if (home is not null)
            {
                database.RequireHome(home);
            }

            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }
}
