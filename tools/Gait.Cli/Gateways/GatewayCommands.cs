using System.CommandLine;

namespace Gait.Cli.Gateways;

internal static class GatewayCommands
{
    public static Command[] All(Terminal terminal) =>
    [
        DemoCommand.Create(terminal),
        SimulateCommand.Create(terminal),
        ReplayCommand.Create(terminal),
        RunCommand.Create(terminal),
        ConfigureCommand.Create(terminal),
        UpdateCommand.Create(terminal),
        RebootCommand.Create(terminal),
        RecordingCommand.Create(terminal),
        ResendCommand.Create(terminal),
    ];
}
