using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Server.Collecting;
using Microsoft.Extensions.Logging;

namespace Gait.Cli.Backend;

/// <summary>The options of every command that runs a collector.</summary>
internal sealed class CollectorFlags(Terminal terminal)
{
    private readonly Option<string> _db = CommonOptions.Database();
    private readonly Option<string> _url = Text("--broker", "URL", "mqtts://HOST:PORT, or mqtt:// for no TLS.");
    private readonly Option<string> _user =
        Text("--user", "NAME", $"The user name. The password is {BrokerConnection.PasswordVariable}, or is asked.");
    private readonly Option<string> _ca = Text("--ca", "PEM", "The broker's CA certificate, if this computer does not trust it already.");
    private readonly Option<string> _certificate = Text("--certificate", "PEM", "A client certificate, or the embedded broker's own.");
    private readonly Option<string> _key = Text("--key", "PEM", "That certificate's private key.");
    private readonly Option<string> _group = Text("--group", "NAME", "Share the load with the other collectors of this group.");
    private readonly Option<string> _clientId = Text("--client-id", "ID", "Names this collector's session. Needed with --group.");
    private readonly Option<bool> _embedded = new("--embedded-broker")
    {
        Description = "Be the broker as well. --broker is then the address to listen on.",
    };

    public Option[] All => [_url, _db, _embedded, _user, _ca, _certificate, _key, _group, _clientId];

    private string? GivenPassword => terminal.Variable(BrokerConnection.PasswordVariable) is { Length: > 0 } given ? given : null;

    public string Db(ParseResult parsed) => parsed.GetRequiredValue(_db);

    public bool IsEmbedded(ParseResult parsed) => parsed.GetValue(_embedded);

    public TerminalLog Log => new(terminal);

    public void Warn(string text) => Log.LogWarning("{Warning}", text);

    /// <summary>Checks the flags, and returns the call that starts the collector.</summary>
    public Func<CancellationToken, Task<Collector>> Starter(ParseResult parsed)
    {
        var options = new CollectorOptions(parsed.GetRequiredValue(_db))
        {
            Group = Name(parsed, _group),
            ClientId = Name(parsed, _clientId),
            Log = Log,
        };
        if (parsed.GetValue(_embedded))
        {
            if ((options.Group ?? options.ClientId) is not null)
            {
                throw new BadInputException("The embedded broker serves one collector. Leave out --group and --client-id.");
            }

            Broker address = Address(parsed);
            string? password = address.User is null
                ? GivenPassword
                : terminal.Password(BrokerConnection.PasswordVariable, $"The password that {address.User} must give");
            var settings = new EmbeddedSettings(address, password);
            settings.CheckedEndPoint(options.Db);
            return _ => Collector.StartEmbeddedAsync(settings, options);
        }

        if (options is { Group: not null, ClientId: null })
        {
            throw new BadInputException("--group needs --client-id: a name of this collector's own, the same at every start.");
        }

        BrokerConnection connection = Connection(parsed)!;
        return async stop =>
        {
            Collector collector = await Collector.StartAsync(connection, options, stop);
            _ = CertificateWatch.OfBrokerAsync(connection, Warn, stop);
            return collector;
        };
    }

    /// <summary>A client's way to the broker. Null for an embedded one that is not running, or whose TLS needs its public name.</summary>
    public BrokerConnection? Connection(ParseResult parsed)
    {
        Broker broker = Address(parsed);
        if (IsEmbedded(parsed))
        {
            return broker.Tls || OwnBroker.Find(broker) is null ? null : new BrokerConnection(broker);
        }

        if (GivenPassword is not null && broker.User is null)
        {
            terminal.Warn($"{BrokerConnection.PasswordVariable} is not used without --user.");
        }

        return new BrokerConnection(broker, terminal.BrokerPassword(broker));
    }

    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static string? Name(ParseResult parsed, Option<string> option)
    {
        string? name = parsed.GetValue(option);
        return name is not null && (name.Length is 0 or > 128 || name.Any(c => c is '/' or '+' or '#' || char.IsControl(c)))
            ? throw new BadInputException($"{option.Name} {Excerpt.Of(name)} must have 1 to 128 characters, and no /, + or #.")
            : name;
    }

    private Broker Address(ParseResult parsed)
    {
        Broker broker = parsed.GetValue(_url) is { } url ? BrokerUrl.Parse(url)
            : IsEmbedded(parsed) ? EmbeddedSettings.DefaultAddress(tls: parsed.GetValue(_certificate) is not null)
            : throw new BadInputException("Name the broker with --broker, or use --embedded-broker.");
        broker = broker with
        {
            User = parsed.GetValue(_user) ?? broker.User,
            CaFile = parsed.GetValue(_ca),
            CertificateFile = parsed.GetValue(_certificate),
            KeyFile = parsed.GetValue(_key),
        };
        return broker switch
        {
            { KeyFile: not null, CertificateFile: null } => throw new BadInputException("--key needs its --certificate."),
            { Tls: false } when (broker.CaFile ?? broker.CertificateFile) is not null =>
                throw new BadInputException("mqtt:// means no TLS, so certificates have no use. Write mqtts://, or leave them out."),
            _ => broker,
        };
    }
}
