using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Cli.Gateways;

internal static class RebootCommand
{
    public static Command Create(Terminal terminal)
    {
        var remote = new RemoteOptions(usualTimeoutS: 30);
        Command command = remote.NewCommand("reboot", "Restart a home's gateway over MQTT, and print its answer.");
        command.SetAction(async (parsed, cancel) =>
        {
            Home home = remote.Home(parsed);
            BrokerConnection connection = remote.Login.Connection(terminal, parsed, home);
            await using GatewayClient gateway = await GatewayClient.ConnectAsync(home.Name, connection, cancel);
            RemoteOptions.Report(await gateway.SendAsync(GatewayCommand.Reboot, remote.TimeLimit(parsed), cancel), home, terminal);
        });
        return command;
    }
}
