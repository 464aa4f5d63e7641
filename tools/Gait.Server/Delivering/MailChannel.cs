using System.Net.Sockets;
using System.Text;
using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Server.Alarms;
using Gait.Server.Pages;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using MimeKit.Text;

namespace Gait.Server.Delivering;

/// <summary>One digest a day, in plain text, so that no name can become markup.</summary>
/// <param name="settings">The server and the addresses.</param>
/// <param name="pages">Where a reader finds the pages, if that is known.</param>
internal sealed class MailChannel(MailSettings settings, PagesAddress pages) : IChannel
{
    public const string Word = "mail";

    public string Name => Word;

    public DigestSchedule Digest => settings.Schedule;

    public async Task<string?> TrySendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel)
    {
        using MimeMessage message = Compose(alarms);
        using var client = new SmtpClient();
        try
        {
            await client.ConnectAsync(settings.Server.IdnHost, settings.Port, settings.Security, cancel);
            if (settings.User is { } user)
            {
                await client.AuthenticateAsync(user, settings.Password!, cancel);
            }

            await client.SendAsync(message, cancel);
            await client.DisconnectAsync(quit: true, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return null;
        }
        catch (Exception e) when (e is SocketException or IOException or CommandException or ProtocolException or SslHandshakeException
            or AuthenticationException or SaslException or ServiceNotAuthenticatedException or NotSupportedException or TimeoutException)
        {
            string whom = e is SmtpCommandException { Mailbox: { } mailbox } ? $" refused {mailbox.Address}" : "";
            return $"{settings.Server.Host}:{settings.Port}{whom}: {e.Message.Split('\n')[0].TrimEnd('.', '\r')}.";
        }
    }

    private MimeMessage Compose(IReadOnlyList<Alarm> alarms)
    {
        var text = new StringBuilder();
        IGrouping<string, Alarm>[] kinds = [.. alarms.GroupBy(alarm => alarm.Kind).OrderBy(kind => AlarmKind.Rank(kind.Key))];
        foreach (IGrouping<string, Alarm> kind in kinds)
        {
            text.Append(AlarmKind.Label(kind.Key).ToUpperInvariant()).Append("\n\n");
            foreach (Alarm alarm in kind.OrderBy(alarm => alarm.Home, StringComparer.Ordinal))
            {
                string since = alarm.Open || alarm.Summary.EndsWith(Alarm.EndedSince, StringComparison.Ordinal) ? ""
                    : alarm.Ended is null ? " This has been acknowledged." : Alarm.EndedSince;
                text.Append($"{Links.Title(alarm.Home)}: {alarm.Summary}{since}".ReplaceLineEndings(" ")).Append('\n');
                text.Append("  ").Append(alarm.Id).Append('\n');
                text.Append(pages.Public is not { } address ? "\n" : $"  {new Uri(address, Links.Home(alarm.Home)).AbsoluteUri}\n\n");
            }
        }

        text.Append("An alarm is no diagnosis. The sensors cannot tell who is walking.\n");
        string counts = string.Join(", ", kinds.Select(kind => $"{kind.Count()} {kind.Key}"));
        var message = new MimeMessage
        {
            Subject = $"GaitGateway: {Wording.Count(alarms.Count, "new alarm")} ({counts})",
            Body = new TextPart(TextFormat.Plain) { Text = text.ToString() },
        };
        message.From.Add(settings.From);
        message.To.AddRange(settings.To);
        message.Headers.Add(HeaderId.AutoSubmitted, "auto-generated");
        return message;
    }
}
