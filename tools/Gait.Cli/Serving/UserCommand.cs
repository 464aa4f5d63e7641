using System.CommandLine;
using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Server.Pages.Access;

namespace Gait.Cli.Serving;

internal sealed class UserCommand(Terminal terminal)
{
    private readonly Argument<string> _name = new("NAME") { Description = "The person's name, with which they log in." };
    private readonly Option<string> _db = CommonOptions.Database();

    public static Command Create(Terminal terminal)
    {
        var user = new UserCommand(terminal);
        return new("user", "Add, list and remove the people who may log in to the pages.")
        {
            user.Add(), user.List(), user.Password(), user.Remove(),
        };
    }

    private Command Add()
    {
        var role = new Option<string>("--role")
        {
            Description = "A viewer reads. A coordinator also changes things, and manages logins.",
            HelpName = "coordinator|viewer",
            Required = true,
        };
        var command = new Command("add", $"Add a login. Its password is {Passwords.NewVariable}, or is asked.") { _name, _db, role };
        command.SetAction(parsed =>
        {
            (string name, Role wanted) = (Logins.CheckedName(parsed.GetRequiredValue(_name)), Logins.ParseRole(parsed.GetValue(role)));
            string password = terminal.NewPassword();
            using var database = Database.Open(parsed.GetRequiredValue(_db), create: true);
            Logins.Add(database.Session, AuditLog.CommandUser, name, wanted, password);
            terminal.Out.WriteLine($"Added {name} as a {Wording.Word(wanted)}.");
            WarnWithoutCoordinator(database);
        });
        return command;
    }

    private Command List()
    {
        Option<bool> json = CommonOptions.Json();
        var command = new Command("list", "List the logins and their roles.") { _db, json };
        command.SetAction(parsed =>
        {
            using var database = Database.Open(parsed.GetRequiredValue(_db));
            var users = Logins.All(database.Session).ConvertAll(login => new { name = login.Name, role = Wording.Word(login.Role) });
            if (parsed.GetValue(json))
            {
                terminal.Out.WriteLine(JsonSerializer.Serialize(new { users }, JsonStyle.Options));
                return;
            }

            users.ForEach(user => terminal.Out.WriteLine($"{user.role,-11}  {user.name}"));
        });
        return command;
    }

    private Command Password() => Change("password", "Give a login a new password, and end its sessions.", (database, login) =>
    {
        Logins.SetPassword(database.Session, AuditLog.CommandUser, login, terminal.NewPassword());
        terminal.Out.WriteLine($"{login.Name} has a new password, and must log in again.");
    });

    private Command Remove() => Change("remove", "Remove a login, and end its sessions.", (database, login) =>
    {
        Logins.Remove(database.Session, AuditLog.CommandUser, login);
        terminal.Out.WriteLine($"Removed {login.Name}, whose sessions have ended.");
        WarnWithoutCoordinator(database);
    });

    private Command Change(string name, string description, Action<Database, Login> change)
    {
        var command = new Command(name, description) { _name, _db };
        command.SetAction(parsed =>
        {
            using var database = Database.Open(parsed.GetRequiredValue(_db));
            change(database, Logins.Require(database.Session, parsed.GetRequiredValue(_name)));
        });
        return command;
    }

    private void WarnWithoutCoordinator(Database database)
    {
        if (!Logins.All(database.Session).Exists(login => login.Role == Role.Coordinator))
        {
            terminal.Warn("no login is a coordinator's. Add one, so that somebody can acknowledge alarms.");
        }
    }
}
