using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Cli.Brokers;
using Gait.Cli.Serving;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Server.Enrolling;
using Gait.Setup.Brokers;
using NodaTime;

namespace Gait.Cli.Backend;

internal static class HomeCommand
{
    public static Command Create(Terminal terminal) =>
        new("home", "Add, list and retire the homes in a database.")
        {
            Add(terminal), List(terminal), Retire(terminal), HomeLoginCommand.Create(terminal),
        };

    private static Command Add(Terminal terminal)
    {
        var configs = new Option<string[]>("--config")
        {
            Description = "The home file, several, or a folder of them.",
            HelpName = "HOME.json",
            Required = true,
            AllowMultipleArgumentsPerToken = true,
        };
        Option<string> db = CommonOptions.Database();
        Option<string> dir = BrokerDir();
        var command =
            new Command("add", "Store a home file, or replace the stored one. A retired home is watched again.") { configs, db, dir };
        command.SetAction(async (parsed, cancel) =>
        {
            Home[] homes = HomeFiles.Load(parsed.GetRequiredValue(configs));
            using var database = Database.Open(parsed.GetRequiredValue(db), create: true);
            foreach (Home home in homes)
            {
                bool replaces = database.Session.Number("SELECT count(*) FROM home_files WHERE home = $1", home.Name) > 0;
                string done = replaces ? $"Replaced the home file of {home.Name}." : $"Added {home.Name}.";
                database.StoreHome(home);
                database.Session.Audit(AuditLog.CommandUser, home.Name, replaces ? "Replaced the home file." : "Added the home.");
                var membership = new Membership(database, home.Name, AuditLog.CommandUser);
                if (!membership.Reinstate())
                {
                    terminal.Out.WriteLine(done);
                    continue;
                }

                terminal.Out.WriteLine($"{done} It was retired, and is watched again.");
                bool? hasAccount = await AccountCommands.HasAccountAsync(home.Name, parsed.GetValue(dir), cancel);
                membership.Missing(hasAccount).ToList().ForEach(terminal.Warn);
            }
        });
        return command;
    }

    private static Option<string> BrokerDir() => new("--broker-dir")
    {
        Description = $"The folder that `gait broker init` made; by default {BrokerFolder.Usual}, if it is there.",
        HelpName = "DIR",
    };

    private static Command List(Terminal terminal)
    {
        Option<string> db = CommonOptions.Database();
        Option<bool> json = CommonOptions.Json();
        var command = new Command("list", "List every home, with or without a stored file, retired or not.") { db, json };
        command.SetAction(parsed =>
        {
            using var database = Database.Open(parsed.GetRequiredValue(db));
            List<KnownHome> homes = database.ListHomes();
            if (parsed.GetValue(json))
            {
                terminal.Out.WriteLine(JsonSerializer.Serialize(new { homes }, JsonStyle.Options));
                return;
            }

            int width = homes.Select(home => home.Home.Length).Append("HOME".Length).Max();
            terminal.Out.WriteLine($"{"HOME".PadRight(width)}  HOME FILE   LAST WALK   RETIRED");
            foreach (KnownHome home in homes)
            {
                string dates = $"{Day(home.FileStored) ?? "none",-10}  {Day(home.LastWalk) ?? "-",-10}  {Day(home.Retired)}";
                terminal.Out.WriteLine($"{home.Home.PadRight(width)}  {dates}".TrimEnd());
            }
        });
        return command;
    }

    private static Command Retire(Terminal terminal)
    {
        var choice = new HomeChoice();
        Option<string> db = CommonOptions.Database();
        Option<string> dir = BrokerDir();
        var command = new Command("retire", "Stop watching a home, and revoke its account at the broker. Its data stays.")
        {
            choice.Name, choice.Config, db, dir,
        };
        command.SetAction((parsed, cancel) =>
        {
            string name = choice.NameOf(parsed);
            using var database = Database.Open(parsed.GetRequiredValue(db));
            database.RequireHome(name);
            terminal.Out.WriteLine(new Membership(database, name, AuditLog.CommandUser).Retire());
            return AccountCommands.RevokeHomeAsync(name, parsed.GetValue(dir), terminal, cancel);
        });
        return command;
    }

    private static string? Day(Instant? time) => time?.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture);
}
