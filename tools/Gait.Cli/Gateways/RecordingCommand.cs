using System.CommandLine;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Setup;

namespace Gait.Cli.Gateways;

internal static class RecordingCommand
{
    public static Command Create(Terminal terminal) => new("recording", "Stop or resume a gateway's recording, as consent demands.")
    {
        Order(terminal, "stop", "Have the gateway ignore its sensors from now on, and delete its journal for good.", records: false),
        Order(terminal, "resume", "Have the gateway record again.", records: true),
    };

    private static Command Order(Terminal terminal, string name, string description, bool records)
    {
        var remote = new RemoteOptions(usualTimeoutS: 45);
        var db = new Option<string>("--db") { Description = "Note in this database who gave the order.", HelpName = "DB" };
        Command command = remote.NewCommand(name, description);
        command.Options.Add(db);
        command.SetAction(async (parsed, cancel) =>
        {
            Home home = remote.Home(parsed);
            using Database? database = parsed.GetValue(db) is { } given ? Database.Open(given) : null;
            BrokerConnection connection = remote.Login.Connection(terminal, parsed, home);
            await using GatewayClient gateway = await GatewayClient.ConnectAsync(home.Name, connection, cancel);
            await gateway.SetRecordingAsync(records, remote.TimeLimit(parsed), cancel);
            database?.Session.Audit(AuditLog.CommandUser, home.Name, RecordingOrders.Deed(records));
            terminal.Out.WriteLine(RecordingOrders.Outcome(home.Name, records));
        });
        return command;
    }
}
