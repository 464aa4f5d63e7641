using System.CommandLine;
using Gait.Cli.Backend;
using Gait.Cli.Gateways;
using Gait.Model;
using Gait.Server;
using Gait.Server.Collecting;
using Gait.Server.Delivering;
using Gait.Server.Pages;

namespace Gait.Cli.Serving;

internal sealed class ServeCommand(Terminal terminal)
{
    private readonly CollectorFlags _collector = new(terminal);
    private readonly Option<string> _listen = Listen();
    private readonly Option<string> _user =
        Text("--web-user", "NAME", $"The only name that may log in to the pages. The password is read from {WebSettings.PasswordVariable}.");
    private readonly Option<string> _certificate = Text("--web-certificate", "PEM", "Serve the pages with TLS and this certificate.");
    private readonly Option<string> _key = Text("--web-key", "PEM", "That certificate's private key.");
    private readonly Option<string> _proxy = Text("--behind-proxy", "URL", "The https:// address of a proxy that serves the pages.");
    private readonly Option<string> _webhook =
        Text("--webhook", "URL", $"Post each alarm here. A bearer token is read from {WebhookSettings.TokenVariable}.");
    private readonly Option<string> _smtp =
        Text("--smtp", "URL", $"Mail a daily digest through smtp://USER@HOST:PORT, with the password in {MailSettings.PasswordVariable}.");
    private readonly Option<string> _from = Text("--mail-from", "ADDRESS", "The digest's sender.");
    private readonly Option<string[]> _to =
        new("--mail-to") { HelpName = "ADDRESS", Description = "Who gets the digest. Repeat it for several." };
    private readonly Option<string> _at =
        Text("--mail-at", "HH:MM", "The digest's earliest time on this computer's clock; by default 07:00.");
    private readonly Option<int?> _keepFirings =
        NumberOption.Create<int>("--keep-firings-days", "Drop firings older than this many days, for good. Walks stay.", 1, 36_500);

    public static Command Create(Terminal terminal)
    {
        var serve = new ServeCommand(terminal);
        var command = new Command("serve", "Collect, watch every home, send alarms and serve the pages, until stopped.");
        Option[] options =
        [
            .. serve._collector.All, serve._listen, serve._user, serve._certificate, serve._key, serve._proxy,
            serve._webhook, serve._smtp, serve._from, serve._to, serve._at, serve._keepFirings,
        ];
        Array.ForEach(options, command.Options.Add);
        command.SetAction(serve.RunAsync);
        return command;
    }

    public static Option<string> Listen() =>
        Text("--listen", "ADDRESS:PORT", $"Where to serve the pages; by default {WebSettings.UsualAddress}.");

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var options = new ServiceOptions(_collector.Db(parsed), Web(parsed))
        {
            Webhook = parsed.GetValue(_webhook) is { } url ? WebhookSettings.Parse(url, Secret(WebhookSettings.TokenVariable)) : null,
            Mail = Mail(parsed),
            KeepFiringsDays = parsed.GetValue(_keepFirings),
            OwnsBroker = _collector.IsEmbedded(parsed),
        };
        if (options.Webhook is { IsExposed: true })
        {
            terminal.Warn("--webhook is http://, so alarms cross the network unencrypted.");
        }

        Func<CancellationToken, Task<Collector>> start = _collector.Starter(parsed);
        CollectCommand.PrintStop(await new FleetService(options, _collector.Log, TimeProvider.System).RunAsync(start, stop), terminal);
    }

    private string? Secret(string variable) => terminal.Variable(variable) is { Length: > 0 } secret ? secret : null;

    private string? MailPassword(string url) => url.Contains('@')
        ? terminal.Password(MailSettings.PasswordVariable, "The mail server's password")
        : Secret(MailSettings.PasswordVariable);

    /// <summary>It is asked for only where the pages cannot do without one.</summary>
    private string? WebPassword(ParseResult parsed)
    {
        bool isLoopback = new WebSettings(WebSettings.ParseAddress(parsed.GetValue(_listen) ?? WebSettings.UsualAddress)).IsLoopback;
        return isLoopback && (parsed.GetValue(_proxy) ?? parsed.GetValue(_user)) is null
            ? Secret(WebSettings.PasswordVariable)
            : terminal.Password(WebSettings.PasswordVariable, "The password for the pages");
    }

    private WebSettings Web(ParseResult parsed) =>
        new WebSettings(WebSettings.ParseAddress(parsed.GetValue(_listen) ?? WebSettings.UsualAddress))
        {
            Password = WebPassword(parsed),
            User = parsed.GetValue(_user),
            CertificateFile = parsed.GetValue(_certificate),
            KeyFile = parsed.GetValue(_key),
            Proxy = parsed.GetValue(_proxy) is { } proxy ? WebSettings.ParseProxy(proxy) : null,
        }.Checked();

    private MailSettings? Mail(ParseResult parsed) => (parsed.GetValue(_smtp), parsed.GetValue(_from), parsed.GetValue(_to) ?? []) switch
    {
        (null, null, []) when parsed.GetValue(_at) is null => null,
        ({ } url, { } from, [_, ..] to) =>
            MailSettings.Parse(url, MailPassword(url), from, to, parsed.GetValue(_at) ?? "07:00"),
        _ => throw new BadInputException("The digest needs all of --smtp, --mail-from and --mail-to."),
    };
}
