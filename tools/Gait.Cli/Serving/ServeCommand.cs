using System.CommandLine;
using Gait.Cli.Backend;
using Gait.Cli.Gateways;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Server;
using Gait.Server.Collecting;
using Gait.Server.Pages;
using Gait.Server.Pages.Access;
using static Gait.Cli.Backend.CollectorFlags;

namespace Gait.Cli.Serving;

internal sealed class ServeCommand(Terminal terminal)
{
    private readonly CollectorFlags _collector = new(terminal);
    private readonly Option<string> _listen = Listen();
    private readonly Option<string> _user =
        Text("--web-user", "NAME",
            $"The only name that may read the pages with the password in {WebSettings.PasswordVariable}.");
    private readonly Option<string> _certificate = Text("--web-certificate", "PEM", "Serve the pages with TLS and this certificate.");
    private readonly Option<string> _key = Text("--web-key", "PEM", "That certificate's private key.");
    private readonly Option<string> _proxy = Text("--behind-proxy", "URL", "The https:// address of a proxy that serves the pages.");
    private readonly ChannelFlags _channels = new(terminal);
    private readonly Option<bool> _testAlarm =
        new("--test-alarm") { Description = "Only send a test alarm on each channel, print the answers, and end." };
    private readonly Option<int?> _keepFirings =
        NumberOption.Create<int>("--keep-firings-days", "Drop firings older than this many days, for good. Walks stay.", 1, 36_500);

    public static Command Create(Terminal terminal)
    {
        var serve = new ServeCommand(terminal);
        var command = new Command("serve", "Collect, watch every home, send alarms and serve the pages, until stopped.");
        Option[] options =
        [
            .. serve._collector.All, serve._listen, serve._user, serve._certificate, serve._key, serve._proxy,
            .. serve._channels.All, serve._testAlarm, serve._keepFirings,
        ];
        Array.ForEach(options, command.Options.Add);
        command.SetAction(serve.RunAsync);
        return command;
    }

    public static Option<string> Listen() =>
        Text("--listen", "ADDRESS:PORT", $"Where to serve the pages; by default {WebSettings.UsualAddress}.");

    private static bool HasLogins(string db)
    {
        if (!PostgresUrl.Matches(db) && !File.Exists(db))
        {
            return false;
        }

        using var database = Database.Open(db, create: true);
        return Logins.Any(database.Session);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        if (parsed.GetValue(_testAlarm))
        {
            await TestAlarm.SendAsync(_collector.Connection(parsed), _channels.Webhook(parsed), _channels.Mail(parsed), terminal, stop);
            return;
        }

        var options = new ServiceOptions(_collector.Db(parsed), Web(parsed))
        {
            Webhook = _channels.Webhook(parsed),
            Mail = _channels.Mail(parsed),
            KeepFiringsDays = parsed.GetValue(_keepFirings),
            OwnsBroker = _collector.IsEmbedded(parsed),
        };
        Func<CancellationToken, Task<Collector>> start = _collector.Starter(parsed);
        CollectCommand.PrintStop(await new FleetService(options, _collector.Log, TimeProvider.System).RunAsync(start, stop), terminal);
    }

    /// <summary>It is asked for only where the pages cannot do without one.</summary>
    private string? WebPassword(WebSettings web) =>
        web is { User: null } and ({ TakesToken: true } or { HasLogins: true }) && terminal.Variable(WebSettings.PasswordVariable) is null
            ? null
            : terminal.Password(WebSettings.PasswordVariable, "The password for the pages");

    private WebSettings Web(ParseResult parsed)
    {
        var web = new WebSettings(WebSettings.ParseAddress(parsed.GetValue(_listen) ?? WebSettings.UsualAddress))
        {
            HasLogins = HasLogins(_collector.Db(parsed)),
            User = parsed.GetValue(_user),
            CertificateFile = parsed.GetValue(_certificate),
            KeyFile = parsed.GetValue(_key),
            Proxy = parsed.GetValue(_proxy) is { } proxy ? WebSettings.ParseProxy(proxy) : null,
        };
        return (web with { Password = WebPassword(web) }).Checked();
    }
}
