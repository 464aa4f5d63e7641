using System.CommandLine;

namespace Gait.Cli.Backend;

internal static class BackendCommands
{
    public static Command[] All(Terminal terminal) =>
    [
        CollectCommand.Create(terminal),
        StatusCommand.Create(terminal),
        HomeCommand.Create(terminal),
        ImportCommand.Create(terminal),
        ExportCommand.Create(terminal),
        SetAsideCommand.Create(terminal),
        EraseCommand.Create(terminal),
    ];
}
