using System.CommandLine;
using Gait.Cli.Brokers;

namespace Gait.Cli.Backend;

internal static class BackendCommands
{
    public static Command[] All(Terminal terminal) =>
    [
        BrokerCommand.Create(terminal),
        CollectCommand.Create(terminal),
        StatusCommand.Create(terminal),
        HomeCommand.Create(terminal),
        DiaryCommand.Create(terminal),
        ImportCommand.Create(terminal),
        ExportCommand.Create(terminal),
        SetAsideCommand.Create(terminal),
        EraseCommand.Create(terminal),
    ];
}
