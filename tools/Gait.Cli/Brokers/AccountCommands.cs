using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Brokers;

namespace Gait.Cli.Brokers;

/// <summary>The commands of `gait broker` that change the accounts of a running broker.</summary>
internal sealed class AccountCommands(Terminal terminal)
{
    private readonly Option<string> _dir = BrokerCommand.Folder();

    private string? GivenPassword => terminal.Variable(Passwords.NewVariable) is { Length: > 0 } password ? password : null;

    public static Command[] All(Terminal terminal)
    {
        var commands = new AccountCommands(terminal);
        return [commands.Add(), commands.List(), commands.Password(), commands.Remove()];
    }

    /// <summary>For a home that is retired. Without <paramref name="dir"/>, the usual folder is used if it is there.</summary>
    public static async Task RevokeHomeAsync(string home, string? dir, Terminal terminal, CancellationToken cancel)
    {
        var folder = new BrokerFolder(dir ?? BrokerFolder.Usual);
        if (dir is null && !folder.IsSetUp)
        {
            terminal.Warn($"{home} can still log in at the broker. Give --broker-dir, or remove its account there.");
            return;
        }

        try
        {
            await using AccountDesk desk = await AccountDesk.OpenAsync(folder, cancel);
            terminal.Out.WriteLine(Account.TryParse(home) is { Role: null } account && await desk.RevokeAsync(account)
                ? $"Revoked the account of {home}, and cut its connection."
                : $"{home} has no account at the broker.");
        }
        catch (JobFailedException e)
        {
            throw new JobFailedException($"The account of {home} may still work, so run this again. {e.Message}", e);
        }
    }

    /// <summary>Null where the broker cannot be asked.</summary>
    public static async Task<bool?> HasAccountAsync(string home, string? dir, CancellationToken cancel)
    {
        var folder = new BrokerFolder(dir ?? BrokerFolder.Usual);
        if (dir is null && !folder.IsSetUp)
        {
            return null;
        }

        try
        {
            await using AccountDesk desk = await AccountDesk.OpenAsync(folder, cancel);
            return (await desk.ListAsync()).Contains(Account.Parse(home));
        }
        catch (Exception e) when (e is JobFailedException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static Argument<string> User() => new("USER") { Description = "A home's name, or another account's." };

    private static async Task RequireAsync(AccountDesk desk, Account account)
    {
        if (!(await desk.ListAsync()).Contains(account))
        {
            throw new BadInputException($"There is no account {account.User}. `gait broker list` shows them.");
        }
    }

    private BrokerFolder Folder(ParseResult parsed) => new(parsed.GetRequiredValue(_dir));

    private async Task<AccountDesk> OpenAsync(ParseResult parsed, CancellationToken cancel)
    {
        AccountDesk desk = await AccountDesk.OpenAsync(Folder(parsed), cancel);
        desk.ExpiryWarnings.ToList().ForEach(terminal.Warn);
        return desk;
    }

    private Command Add()
    {
        var users = new Argument<string[]>("USER")
        {
            Description = "Homes' names, and @collector, @operator or @reader. A name may stand before the @.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var configs = new Option<string[]>("--config")
        {
            Description = "A home file, or a folder of them. Each home that has no account gets one.",
            HelpName = "HOME.json",
        };
        var clientId = new Option<string>("--client-id")
        {
            Description = "Tie an account that is no home's to this client id.",
            HelpName = "ID",
        };
        var command = new Command("add", "Add accounts, and print each with its password.") { users, configs, _dir, clientId };
        command.SetAction(async (parsed, cancel) =>
        {
            Account[] named = [.. (parsed.GetValue(users) ?? []).Select(Account.Parse)];
            Home[] homes = parsed.GetValue(configs) is [_, ..] paths ? HomeFiles.Load(paths) : [];
            Account[] accounts = [.. named.Union(homes.Select(home => Account.Parse(home.Name)))];
            if (accounts.Length == 0)
            {
                throw new BadInputException("Name the accounts to add, or give --config.");
            }

            if (parsed.GetValue(clientId) is { } id && (accounts is not [{ Role: not null }] || id.Length == 0))
            {
                throw new BadInputException("--client-id takes an id for one collector, operator or reader. A home has its gateway's.");
            }

            string? given = GivenPassword;
            if (given is not null && accounts.Length > 1)
            {
                throw new BadInputException($"{Passwords.NewVariable} is set, and accounts must not share a password. Unset it, or add one.");
            }

            await using AccountDesk desk = await OpenAsync(parsed, cancel);
            List<Account> present = await desk.ListAsync();
            if (present.Intersect(named).FirstOrDefault() is { } taken)
            {
                throw new BadInputException($"{taken.User} has an account already, so none was added. `gait broker password` changes it.");
            }

            foreach (Account account in accounts.Except(present))
            {
                string password = given ?? Secrets.NewPassword();
                await desk.AddAsync(account, password, parsed.GetValue(clientId));
                terminal.Out.WriteLine(given is null ? $"{account.User} {password}" : account.User);
            }

            terminal.Error.WriteLine("Keep these passwords. The broker stores only their hashes.");
        });
        return command;
    }

    private Command List()
    {
        var command = new Command("list", "List the accounts.") { _dir };
        command.SetAction(async (parsed, cancel) =>
        {
            await using AccountDesk desk = await OpenAsync(parsed, cancel);
            (await desk.ListAsync()).ForEach(account => terminal.Out.WriteLine(account.User));
        });
        return command;
    }

    private Command Password()
    {
        Argument<string> user = User();
        Option<int?> timeout = BrokerCommand.Timeout();
        var force = new Option<bool>("--force") { Description = "Change a home's password at the broker alone, without its gateway." };
        string description = $"Change a password to a random one, or to {Passwords.NewVariable}. A home's gateway is given it first.";
        var command = new Command("password", description) { user, _dir, force, timeout };
        command.SetAction(async (parsed, cancel) =>
        {
            var account = Account.Parse(parsed.GetRequiredValue(user));
            string? given = GivenPassword;
            string password = given ?? Secrets.NewPassword();
            await using AccountDesk desk = await OpenAsync(parsed, cancel);
            await RequireAsync(desk, account);
            if (account.Role is null && !parsed.GetValue(force))
            {
                TimeSpan timeLimit = TimeSpan.FromSeconds(parsed.GetValue(timeout)!.Value);
                await Rollover.GivePasswordAsync(Folder(parsed), account.User, password, timeLimit, cancel);
            }

            // Printed first, so that it is known even if the broker's answer is lost.
            if (given is null)
            {
                terminal.Out.WriteLine($"{account.User} {password}");
            }

            await desk.SetPasswordAsync(account, password);
            terminal.Error.WriteLine($"Changed the password of {account.User}.");
        });
        return command;
    }

    private Command Remove()
    {
        Argument<string> user = User();
        var command = new Command("remove", "Remove an account, and cut its connections.") { user, _dir };
        command.SetAction(async (parsed, cancel) =>
        {
            var account = Account.Parse(parsed.GetRequiredValue(user));
            await using AccountDesk desk = await OpenAsync(parsed, cancel);
            await RequireAsync(desk, account);
            await desk.RevokeAsync(account);
            terminal.Out.WriteLine($"Removed {account.User}.");
        });
        return command;
    }
}
