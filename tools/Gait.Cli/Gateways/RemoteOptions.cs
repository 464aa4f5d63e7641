using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Cli.Gateways;

/// <summary>The options with which a command finds a gateway, and what it makes of the answer.</summary>
internal sealed class RemoteOptions(int usualTimeoutS)
{
    private readonly Option<string> _config = CommonOptions.Config();

    private readonly Option<string> _broker = new("--broker")
    {
        Description = "The broker that the gateway uses now, if it is not the home file's.",
        HelpName = "URL",
    };

    private readonly Option<string> _user = new("--user")
    {
        Description = "Your user name at the broker; by default the gateway's. "
            + $"The password is {BrokerConnection.PasswordVariable}, or is asked.",
        HelpName = "NAME",
    };

    private readonly Option<string> _ca = new("--ca")
    {
        Description = "The broker's CA certificate, if it is not the home file's.",
        HelpName = "FILE",
    };

    private readonly Option<int?> _timeout =
        NumberOption.Create<int>("--timeout", "Seconds to wait for the gateway's answer.", 1, 3600, usualTimeoutS);

    public Command NewCommand(string name, string description) => AddLogin(new Command(name, description) { _config });

    /// <summary>Adds all but --config.</summary>
    public Command AddLogin(Command command)
    {
        Array.ForEach<Option>([_broker, _user, _ca, _timeout], command.Options.Add);
        return command;
    }

    public bool NamesBroker(ParseResult parsed) => parsed.GetValue(_broker) is not null;

    public Home Home(ParseResult parsed) => HomeFile.Load(parsed.GetRequiredValue(_config));

    public TimeSpan TimeLimit(ParseResult parsed) => TimeSpan.FromSeconds(parsed.GetValue(_timeout)!.Value);

    /// <summary>The broker at which to find the gateway, with the login to use there.</summary>
    public Broker Broker(ParseResult parsed, Home home)
    {
        Broker broker = (parsed.GetValue(_broker) is { } url ? BrokerUrl.Parse(url) : home.Broker)
            ?? throw new BadInputException($"The home file of {home.Name} has no `broker.url`. Add one, or give --broker.");
        return broker with
        {
            User = parsed.GetValue(_user) ?? broker.User ?? home.Broker?.User ?? home.Name,
            CaFile = parsed.GetValue(_ca) ?? home.Broker?.CaFile,
            CertificateFile = home.Broker?.CertificateFile,
            KeyFile = home.Broker?.KeyFile,
        };
    }

    public static BrokerConnection Connection(Broker broker, Terminal terminal) => new(broker, terminal.BrokerPassword(broker));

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
