using System.CommandLine;
using Gait.Analysis.Common;
using Gait.Cli.Gateways;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Server.Enrolling;
using NodaTime;

namespace Gait.Cli.Backend;

internal static class EraseCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> db = CommonOptions.Database();
        var choice = new HomeChoice();
        var yes = new Option<bool>("--yes") { Description = "Do not ask." };
        var dates = new DateOptions();
        dates.From.Description = "Erase only from this local date on, as 2026-03-02.";
        var remote = new RemoteOptions(usualTimeoutS: 10);
        Command command = remote.AddLogin(new Command("erase", "Remove one home's data from the database and the broker, for good.")
        {
            choice.Config, choice.Name, db, dates.From, yes,
        });
        command.SetAction(async (parsed, cancel) =>
        {
            string name = choice.NameOf(parsed);
            using var database = Database.Open(parsed.GetRequiredValue(db));
            LocalDate? first = dates.Dates(parsed).First;
            if (first is not null || !Erasure.WasErased(database, name))
            {
                database.RequireHome(name);
            }

            Home home = choice.FromFile(parsed) ?? database.HomeOrStandIn(name);
            home = home with { Broker = home.Broker ?? EmbeddedSettings.RunningFor(database.Session) };
            if (!parsed.GetValue(yes))
            {
                Confirm(terminal, name, first is { } day ? $"the data of {name} from {Wording.Iso(day)} on" : $"all data of {name}");
            }

            (string done, string? inDatabase) =
                first is null ? EraseAll(database, name) : new Membership(database, name, AuditLog.CommandUser).EraseFrom(first.Value);
            terminal.Out.WriteLine(done);
            string? atBroker = await ClearBrokerAsync(remote, parsed, home, terminal, cancel);
            string?[] remains =
            [
                inDatabase,
                atBroker,
                "What its gateway holds. Run `gait recording stop`, erase the board's flash, or delete the state folder of `gait run`.",
                "Backups, exports, reports and alarms already sent, and what other subscribers have stored. Delete these yourself.",
            ];
            terminal.Out.WriteLine(
                $"What remains:{string.Concat(remains.OfType<string>().Select(item => $"{Environment.NewLine}- {item}"))}");
        });
        return command;
    }

    private static (string Done, string? Remains) EraseAll(Database database, string name)
    {
        (long walks, string? remains) = Erasure.Erase(database, name);

        // The name is erased with the rest.
        database.Session.Audit(AuditLog.CommandUser, home: null, $"Erased a home, with {walks} walk(s).");
        return ($"Erased {name}: {walks} walk(s), and its firings, health, home file, alarms and set-aside messages.", remains);
    }

    /// <summary>Returns what remains at the broker, and how to remove it.</summary>
    private static async Task<string?> ClearBrokerAsync(
        RemoteOptions remote, ParseResult parsed, Home home, Terminal terminal, CancellationToken cancel)
    {
        string again =
            $"Run this command again with --broker {(home.Broker is { } own ? BrokerUrl.Format(own) : "URL")}, --ca if need be, and";
        if (!remote.Login.NamesBroker(parsed) && home.Broker is null)
        {
            return $"Its last status and health at the broker, if it had a gateway. {again} --user @operator.";
        }

        try
        {
            BrokerConnection connection = remote.Login.Connection(terminal, parsed, home);
            if (await RetainedMessages.ClearAsync(connection, home, remote.TimeLimit(parsed), cancel) is [_, ..] refused)
            {
                return $"What the broker retains on {string.Join(" and ", refused)}. {again} a --user who may publish there.";
            }

            terminal.Out.WriteLine("Cleared its retained messages at the broker.");
            return null;
        }
        catch (Exception e) when (e is JobFailedException or BadInputException or FileNotFoundException)
        {
            return $"Its last status and health at the broker. {e.Message} {again} --user @operator.";
        }
    }

    private static void Confirm(Terminal terminal, string home, string what)
    {
        if (!terminal.IsInteractive)
        {
            throw new BadInputException($"Erasing {what} cannot be undone. Add --yes to go ahead.");
        }

        terminal.Error.Write($"This erases {what} and cannot be undone. Type the home's name to go ahead: ");
        if (terminal.In.ReadLine()?.Trim() != home)
        {
            throw new JobFailedException("That is not the home's name. Nothing was erased.");
        }
    }
}
