using System.CommandLine;
using Gait.Formats;
using Gait.Formats.Homes;
using Gait.Mqtt;

namespace Gait.Cli.Gateways;

internal sealed class ConfigureCommand(Terminal terminal)
{
    private const string NewPasswordVariable = "GAIT_NEW_PASSWORD";

    // A gateway gives new settings five minutes, then needs a moment to reconnect with the old ones and say so.
    private readonly RemoteOptions _remote = new(usualTimeoutS: 420);

    private readonly StoredCopy _stored = new("Store the home file in this database once the gateway has taken it.");

    private readonly Option<bool> _newPassword = new("--new-password")
    {
        Description = $"Also give the gateway the broker password in {NewPasswordVariable}.",
    };

    public static Command Create(Terminal terminal) => new ConfigureCommand(terminal).Build();

    private Command Build()
    {
        Command command = _remote.NewCommand("configure", "Send a home file to its gateway over MQTT, and print its answer.");
        command.Options.Add(_newPassword);
        command.Options.Add(_stored.Option);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        Home home = _remote.Home(parsed);
        _stored.Check(parsed);
        Broker next = home.Broker
            ?? throw new BadInputException($"The home file of {home.Name} has no `broker.url`. A gateway needs one.");
        Broker current = _remote.Broker(parsed, home);
        string? newPassword = parsed.GetValue(_newPassword) ? NewPassword() : null;
        byte[] settings = DeviceSettings.Encode(home, newPassword);
        if (newPassword is not null && !current.Tls)
        {
            terminal.Warn("the new password crosses the network unencrypted, because the broker's URL is mqtt://.");
        }

        BrokerConnection connection = RemoteOptions.Connection(current, terminal);
        await using GatewayClient gateway = await GatewayClient.ConnectAsync(home.Name, connection, cancel);
        await using GatewayClient? moved = (current.Host, current.Port) == (next.Host, next.Port)
            ? null
            : await TryNewBrokerAsync(home, next with { User = current.User }, newPassword, cancel);
        terminal.Error.WriteLine("Sending the settings. The gateway answers once it has reconnected with them, or has given them up.");
        RemoteOptions.Report(await gateway.ConfigureAsync(settings, _remote.TimeLimit(parsed), moved, cancel), home, terminal);
        _stored.Update(parsed, home, terminal);
    }

    private string NewPassword() => terminal.Variable(NewPasswordVariable) is { Length: > 0 } password
        ? password
        : throw new BadInputException($"--new-password needs the password in the environment variable {NewPasswordVariable}.");

    // A gateway that moves answers on its new broker. The login there is its own where that is known, and otherwise the same as here.
    private async Task<GatewayClient?> TryNewBrokerAsync(Home home, Broker next, string? newPassword, CancellationToken cancel)
    {
        try
        {
            return newPassword is null
                ? await GatewayClient.ConnectAsync(home.Name, RemoteOptions.Connection(next, terminal), cancel)
                : await GatewayClient.ConnectAsync(home, newPassword, cancel);
        }
        catch (JobFailedException e)
        {
            terminal.Warn($"{e.Message} So if the gateway does move there, its answer will not be heard.");
            return null;
        }
    }
}
