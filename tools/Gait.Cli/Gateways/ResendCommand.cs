using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Setup;

namespace Gait.Cli.Gateways;

internal static class ResendCommand
{
    public static Command Create(Terminal terminal)
    {
        var remote = new RemoteOptions(usualTimeoutS: 30);
        var stream = new Option<string>("--stream") { Description = "By default both, or the walks when a range is given." };
        stream.AcceptOnlyFromAmong(Topics.Walk, Topics.Events);
        Option<string?> epoch = EpochOption.Create("The epoch that is meant; by default the gateway's present one.");
        Option<int?> from = NumberOption.Create("--from", "The first seq; by default the oldest in flash.", 1, int.MaxValue);
        Option<int?> to = NumberOption.Create("--to", "The last seq; by default the newest.", 1, int.MaxValue);
        Command command = remote.NewCommand("resend", "Have a home's gateway publish again what its flash holds.");
        Array.ForEach<Option>([stream, epoch, from, to], command.Add);
        command.SetAction(async (parsed, cancel) =>
        {
            (int? first, int? last) = (parsed.GetValue(from), parsed.GetValue(to));
            if (first > last)
            {
                throw new BadInputException($"--from {first} is after --to {last}.");
            }

            string[] streams = parsed.GetValue(stream) is { } one ? [one] : (first ?? last) is null ? [Topics.Walk, Topics.Events] : [Topics.Walk];
            Home home = remote.Home(parsed);
            BrokerConnection connection = remote.Login.Connection(terminal, parsed, home);
            await using GatewayClient gateway = await GatewayClient.ConnectAsync(home.Name, connection, cancel);
            await new Resending(streams, parsed.GetValue(epoch), first ?? 1, last ?? int.MaxValue)
                .RunAsync(gateway, line => terminal.Out.WriteLine($"{home.Name}: {line}"), remote.TimeLimit(parsed), cancel);
        });
        return command;
    }
}
