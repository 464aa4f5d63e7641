using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Cli.Installer;

/// <summary>How an installer's step logs in to the home file's broker.</summary>
internal sealed class GatewayLogin
{
    public Option<string> User { get; } = new("--user")
    {
        Description = "Your user name at the broker; by default the gateway's. "
            + $"The password is {BrokerConnection.PasswordVariable}, or is asked.",
        HelpName = "NAME",
    };

    public async Task<GatewayClient> ConnectAsync(Terminal terminal, ParseResult parsed, Home home, CancellationToken cancel)
    {
        Broker broker = home.Broker ?? throw new BadInputException($"The home file of {home.Name} has no broker.url. Add one.");
        broker = broker with { User = parsed.GetValue(User) ?? broker.User ?? home.Name };
        string? password = terminal.Variable(BrokerConnection.PasswordVariable)
            ?? terminal.ReadSecret($"The broker's password for {broker.User} (Enter for none)");

        terminal.Error.WriteLine($"Connecting to {BrokerUrl.Format(broker)}.");
        return await GatewayClient.ConnectAsync(home.Name, new BrokerConnection(broker, password), cancel);
    }
}
