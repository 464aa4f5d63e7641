using System.CommandLine;
using System.Net;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Cli.Gateways;

/// <summary>
/// How a command logs in at a home's broker. A password goes only to the broker that it was given for: a prompt names that broker,
/// and the password in the environment is held back where a home file alone would send it astray.
/// </summary>
internal sealed class GatewayLogin
{
    private readonly Option<string> _broker = new("--broker")
    {
        Description = "The broker that the gateway uses now, and that your password is for. By default the home file's.",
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

    /// <summary>By URL and user, so that a command for several homes asks once for each login.</summary>
    private readonly Dictionary<(string Url, string? User), string?> _passwords = [];

    /// <summary>The URL of the broker that has been given the environment's password.</summary>
    private string? _environmentsBroker;

    public Option[] Options => [_broker, _user, _ca];

    public bool NamesBroker(ParseResult parsed) => parsed.GetValue(_broker) is not null;

    /// <summary>The broker at which to find the gateway, with the login to use there.</summary>
    public BrokerConnection Connection(Terminal terminal, ParseResult parsed, Home home)
    {
        Broker broker = (parsed.GetValue(_broker) is { } url ? BrokerUrl.Parse(url) : home.Broker)
            ?? throw new BadInputException($"The home file of {home.Name} has no broker.url. Add one, or give --broker.");
        broker = broker with
        {
            User = parsed.GetValue(_user) ?? broker.User ?? home.Broker?.User ?? home.Name,
            CaFile = parsed.GetValue(_ca) ?? home.Broker?.CaFile,
            CertificateFile = home.Broker?.CertificateFile,
            KeyFile = home.Broker?.KeyFile,
        };
        (string, string?) login = (BrokerUrl.Format(broker), broker.User);
        if (!_passwords.TryGetValue(login, out string? password))
        {
            _passwords[login] = password = PasswordFor(broker, terminal, parsed, home);
        }

        return new BrokerConnection(broker, password);
    }

    public Task<GatewayClient> ConnectAsync(Terminal terminal, ParseResult parsed, Home home, CancellationToken cancel)
    {
        BrokerConnection connection = Connection(terminal, parsed, home);
        terminal.Error.WriteLine($"Connecting to {BrokerUrl.Format(connection.Broker)}.");
        return GatewayClient.ConnectAsync(home.Name, connection, cancel);
    }

    private static bool IsThisComputer(Broker broker) =>
        broker.Host == "localhost" || (IPAddress.TryParse(broker.Host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private string? PasswordFor(Broker broker, Terminal terminal, ParseResult parsed, Home home)
    {
        if (terminal.Variable(BrokerConnection.PasswordVariable) is not { Length: > 0 } password)
        {
            return terminal.BrokerPassword(broker);
        }

        string url = BrokerUrl.Format(broker);
        if (WhyWithheld(broker, parsed, home) is { } reason)
        {
            string withheld = $"{BrokerConnection.PasswordVariable} was not sent to {url}, which the home file of {home.Name} names, "
                + $"because {reason}.";
            terminal.Error.WriteLine(withheld);
            return terminal.IsInteractive
                ? terminal.AskBrokerPassword(broker)
                : throw new BadInputException("Name the broker that the password is for with --broker, and run once for each broker.");
        }

        _environmentsBroker = url;
        return password;
    }

    /// <summary>
    /// Why the environment's password may be for another broker than this one, or null. Without TLS, nothing shows who listens on a
    /// port of this computer.
    /// </summary>
    private string? WhyWithheld(Broker broker, ParseResult parsed, Home home)
    {
        bool isHomesOwn = broker.User == (home.Broker?.User ?? home.Name) && Account.TryParse(broker.User)?.Role is null;
        return _environmentsBroker is { } first && first != BrokerUrl.Format(broker) ? $"it is taken to be the password for {first}"
            : NamesBroker(parsed) || (IsThisComputer(broker) && (broker.Tls || isHomesOwn)) ? null
            : !broker.Tls && !IsThisComputer(broker) ? "it would cross the network unencrypted"
            : !isHomesOwn ? $"the login as {broker.User} is not that home's own"
            : null;
    }
}
