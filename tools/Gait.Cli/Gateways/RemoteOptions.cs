using System.CommandLine;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Cli.Gateways;

/// <summary>The options with which a command finds a gateway, and what it makes of the answer.</summary>
internal sealed class RemoteOptions(int usualTimeoutS)
{
    private readonly Option<string> _config = CommonOptions.Config();

    private readonly Option<int?> _timeout =
        NumberOption.Create<int>("--timeout", "Seconds to wait for the gateway's answer.", 1, 3600, usualTimeoutS);

    public GatewayLogin Login { get; } = new();

    public Command NewCommand(string name, string description) => AddLogin(new Command(name, description) { _config });

    /// <summary>Adds all but --config.</summary>
    public Command AddLogin(Command command)
    {
        Array.ForEach<Option>([.. Login.Options, _timeout], command.Options.Add);
        return command;
    }

    public Home Home(ParseResult parsed) => HomeFile.Load(parsed.GetRequiredValue(_config));

    public TimeSpan TimeLimit(ParseResult parsed) => TimeSpan.FromSeconds(parsed.GetValue(_timeout)!.Value);

    /// <summary>Prints a gateway's yes, and fails on its no.</summary>
    public static void Report(Reply reply, Home home, Terminal terminal)
    {
        if (!reply.Ok)
        {
            string cure = reply.Repeat ? " It has run an order with a later time: check this computer's clock." : "";
            throw new JobFailedException($"The gateway of {home.Name} refused: {reply.Detail.TrimEnd('.')}.{cure}");
        }

        terminal.Out.WriteLine($"{home.Name}: {reply.Detail}");
    }
}
