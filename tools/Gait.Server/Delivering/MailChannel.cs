using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Gait.Server.Alarms;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace Gait.Server.Delivering;

/// <summary>
/// The digest to one recipient. Each has a channel of its own, so an address that is refused, for now or for good, is tried again alone.
/// </summary>
/// <param name="settings">The server and the addresses.</param>
/// <param name="recipient">One of those addresses.</param>
/// <param name="pages">Where a reader finds the pages, if that is known.</param>
internal sealed class MailChannel(MailSettings settings, MailboxAddress recipient, Func<Uri?> pages) : IChannel
{
    public string Name => NameOf(recipient);

    public DigestSchedule Digest => settings.Schedule;

    public static string NameOf(MailboxAddress recipient) => $"mail:{recipient.Address}";

    public static IChannel[] AllOf(MailSettings settings, Func<Uri?> pages) =>
        [.. settings.To.Select(recipient => new MailChannel(settings, recipient, pages))];

    public async Task<Answer> SendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel)
    {
        using MimeMessage message = MailDigest.Of(alarms, pages());
        message.From.Add(settings.From);
        message.To.AddRange(settings.To);
        message.MessageId = MimeKit.Utils.MimeUtils.GenerateMessageId(settings.Greeting);

        // A private CA seldom has a revocation list. The webhook and the broker's connection ask for none either.
        string? badCertificate = null;
        using var client = new SmtpClient { LocalDomain = settings.Greeting, CheckCertificateRevocation = false };
        client.ServerCertificateValidationCallback =
            (_, offered, chain, errors) => (badCertificate = FaultOf(offered, chain, errors)) is null;
        string server = $"{settings.Server.Host}:{settings.Port}";
        try
        {
            await client.ConnectAsync(settings.Server.IdnHost, settings.Port, settings.Security, cancel);
            if (settings.User is { } user)
            {
                await client.AuthenticateAsync(user, settings.Password!, cancel);
            }

            string reply = await client.SendAsync(message, settings.From, [recipient], cancel);
            await client.DisconnectAsync(quit: true, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return new Answer(true, $"{server} took it: {FirstLine(reply)}.");
        }
        catch (Exception e) when (e is SocketException or IOException or CommandException or ProtocolException or SslHandshakeException
            or AuthenticationException or SaslException or ServiceNotAuthenticatedException or NotSupportedException or TimeoutException)
        {
            return new Answer(false, server + e switch
            {
                SslHandshakeException when badCertificate is not null => $": {badCertificate}",
                SslHandshakeException => $": TLS failed. {FirstLine(e.GetBaseException().Message)}.",
                AuthenticationException => $" refused the login: {FirstLine(e.Message)}. If it takes no passwords, send through a relay.",
                SmtpCommandException { Mailbox: { } mailbox } refusal =>
                    $" refused {mailbox.Address}: {(int)refusal.StatusCode} {FirstLine(e.Message)}.",
                _ => $": {FirstLine(e.Message)}.",
            });
        }
    }

    private static string FirstLine(string text) => text.Split('\n')[0].TrimEnd('.', '\r');

    /// <summary>What is wrong with the server's certificate; null if it is to be trusted.</summary>
    private string? FaultOf(X509Certificate? offered, X509Chain? chain, SslPolicyErrors errors)
    {
        if (settings.TrustsAnyCertificate)
        {
            return null;
        }

        if (offered is not X509Certificate2 certificate || chain is null)
        {
            return "It showed no certificate.";
        }

        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            return $"Its certificate is for {certificate.GetNameInfo(X509NameType.DnsName, forIssuer: false)}. Use that name in --smtp.";
        }

        bool isTrusted = errors == SslPolicyErrors.None;
        if (settings.Authorities is { } authorities)
        {
            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
            isTrusted = chain.Build(certificate);
        }

        string faults = string.Join(", ", chain.ChainStatus.Select(status => status.StatusInformation.Trim().TrimEnd('.')));
        return isTrusted ? null
            : $"Its certificate, from {certificate.Issuer}, is not trusted: {faults}. Name a private CA with --smtp-ca.";
    }
}
