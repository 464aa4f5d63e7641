using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Server.Delivering;
using static Gait.Cli.Backend.CollectorFlags;

namespace Gait.Cli.Serving;

/// <summary>The options that say where alarms go.</summary>
internal sealed class ChannelFlags(Terminal terminal)
{
    private readonly Option<string> _webhook = Text(
        "--webhook",
        "URL",
        $"Post each alarm here, with the bearer token in {WebhookSettings.TokenVariable} and signed with {WebhookSettings.SecretVariable}, "
        + "if those are set.");
    private readonly Option<string> _smtp =
        Text("--smtp", "URL", $"Mail a daily digest through smtp://USER@HOST:PORT, with the password in {MailSettings.PasswordVariable}.");
    private readonly Option<string> _ca =
        Text("--smtp-ca", "PEM", "The mail server's CA certificate, if this computer does not trust it already.");
    private readonly Option<string> _greeting =
        Text("--smtp-helo", "NAME",
            "The host name with which to greet the mail server; by default this computer's, in the sender's domain.");
    private readonly Option<string> _from = Text("--mail-from", "ADDRESS", "The digest's sender.");
    private readonly Option<string[]> _to =
        new("--mail-to") { HelpName = "ADDRESS", Description = "Who gets the digest. Repeat it for several." };
    private readonly Option<string> _at =
        Text("--mail-at", "HH:MM", "The digest's earliest time on this computer's clock; by default 07:00.");

    public Option[] All => [_webhook, _smtp, _ca, _greeting, _from, _to, _at];

    public WebhookSettings? Webhook(ParseResult parsed)
    {
        if (parsed.GetValue(_webhook) is not { } url)
        {
            return null;
        }

        var webhook = WebhookSettings.Parse(url, Secret(WebhookSettings.TokenVariable), Secret(WebhookSettings.SecretVariable));
        if (webhook.IsExposed)
        {
            terminal.Warn("--webhook is http://, so alarms cross the network unencrypted.");
        }

        return webhook;
    }

    public MailSettings? Mail(ParseResult parsed) => (parsed.GetValue(_smtp), parsed.GetValue(_from), parsed.GetValue(_to) ?? []) switch
    {
        (null, null, []) when (parsed.GetValue(_at) ?? parsed.GetValue(_ca) ?? parsed.GetValue(_greeting)) is null => null,
        ({ } url, { } from, [_, ..] to) => MailSettings.Parse(url, MailPassword(url), from, to, parsed.GetValue(_at) ?? "07:00") with
        {
            Authorities = parsed.GetValue(_ca) is { } file ? PemFiles.Authorities(file) : null,
            Greeting = parsed.GetValue(_greeting),
        },
        _ => throw new BadInputException("The digest needs all of --smtp, --mail-from and --mail-to."),
    };

    private string? Secret(string variable) => terminal.Variable(variable) is { Length: > 0 } secret ? secret : null;

    private string? MailPassword(string url) => url.Contains('@')
        ? terminal.Password(MailSettings.PasswordVariable, "The mail server's password")
        : Secret(MailSettings.PasswordVariable);
}
