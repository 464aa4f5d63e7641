using System.CommandLine;
using Gait.Cli.Analysis;
using Gait.Cli.Backend;
using Gait.Cli.Flashing;
using Gait.Cli.Gateways;
using Gait.Cli.Installer;
using Gait.Cli.Serving;
using Gait.Model;

namespace Gait.Cli;

/// <summary>The root command. It turns every expected failure into one line and an exit code.</summary>
internal static class GaitCommand
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default)
    {
        // Without a response-file reader, an argument that starts with @ stays text.
        ParseResult parsed = Build(terminal).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (string fault in UsageFaults(parsed))
            {
                terminal.Error.WriteLine($"error: {fault}");
            }

            string command = parsed.CommandResult.Parent is null ? "gait" : $"gait {args[0]}";
            terminal.Error.WriteLine($"See `{command} --help`.");
            return BadInput;
        }

        try
        {
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(15),
            };
            terminal.AskForDatabase(parsed);
            return await parsed.InvokeAsync(invocation, cancel);
        }
        catch (Exception e) when (e is BadInputException or FileNotFoundException or DirectoryNotFoundException)
        {
            terminal.Error.WriteLine($"error: {e.Message}");
            return BadInput;
        }
        catch (Exception e) when (e is JobFailedException or IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine($"error: {e.Message}");
            return Failed;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped before the end.");
            return Failed;
        }
    }

    /// <summary>Where a command is missing or misspelt, every later word is unrecognised too, so only the cause is told.</summary>
    private static IEnumerable<string> UsageFaults(ParseResult parsed)
    {
        IList<Command> choices = parsed.CommandResult.Command.Subcommands;
        if (choices.Count == 0)
        {
            return parsed.Errors.Select(error => error.Message);
        }

        string fault = parsed.UnmatchedTokens is [var word, ..] ? $"'{word}' is not a command" : "A command is missing";
        return [$"{fault}. Choose from {string.Join(", ", choices.Select(choice => choice.Name))}."];
    }

    private static RootCommand Build(Terminal terminal)
    {
        var root = new RootCommand("Installs, collects, analyses and reports in-home walking speed.");
        Command[] commands =
        [
            .. GatewayCommands.All(terminal),
            .. InstallerCommands.All(terminal),
            .. FlashingCommands.All(terminal),
            .. BackendCommands.All(terminal),
            ServeCommand.Create(terminal),
            UserCommand.Create(terminal),
            AuditCommand.Create(terminal),
            .. AnalysisCommands.All(terminal),
        ];
        foreach (Command command in commands)
        {
            root.Subcommands.Add(command);
        }

        return root;
    }
}
