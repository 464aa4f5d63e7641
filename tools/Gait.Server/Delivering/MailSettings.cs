using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Gait.Model;
using Gait.Model.Text;
using MailKit.Security;
using MimeKit;
using NodaTime;
using NodaTime.Text;

namespace Gait.Server.Delivering;

/// <summary>The mail server, and who gets the digest when.</summary>
internal sealed record MailSettings(
    Uri Server, string? Password, MailboxAddress From, IReadOnlyList<MailboxAddress> To, DigestSchedule Schedule)
{
    public const string PasswordVariable = "GAIT_SMTP_PASSWORD";

    public int Port => Server.Port > 0 ? Server.Port : Server.Scheme == "smtps" ? 465 : Server.IsLoopback ? 25 : 587;

    public string? User => Server.UserInfo.Length == 0 ? null : Uri.UnescapeDataString(Server.UserInfo);

    /// <summary>The only CAs that may vouch for the server; null for those that this computer trusts.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>The name by which this computer greets the server. Many servers refuse one that has no domain.</summary>
    [AllowNull]
    public string Greeting
    {
        get => field ?? FullName(Dns.GetHostName(), From.Domain);
        init => field = value is null || (Uri.CheckHostName(value) == UriHostNameType.Dns && Ascii.IsValid(value))
            ? value
            : throw new BadInputException($"--smtp-helo {Excerpt.Of(value)} is not a host name. Write it as gait.example.org.");
    }

    /// <summary>A digest tells which homes are empty, so it leaves this computer only under TLS.</summary>
    public SecureSocketOptions Security => Server.Scheme == "smtps"
        ? SecureSocketOptions.SslOnConnect
        : TrustsAnyCertificate ? SecureSocketOptions.StartTlsWhenAvailable : SecureSocketOptions.StartTls;

    /// <summary>A server on this computer may do without TLS, and usually has a self-signed certificate if it has any.</summary>
    public bool TrustsAnyCertificate => Server is { Scheme: "smtp", IsLoopback: true } && Authorities is null;

    public static MailSettings Parse(string url, string? password, string from, IEnumerable<string> to, string at)
    {
        // Checked first, so that no later message repeats a password.
        if (url.LastIndexOf('@') is > 0 and var userEnd && url[..userEnd].Split("://")[^1].Contains(':'))
        {
            throw new BadInputException($"--smtp holds a password. Take it out, and set {PasswordVariable} instead.");
        }

        if (!Uri.TryCreate(url.Trim(), UriKind.Absolute, out Uri? server) || server.Scheme is not ("smtp" or "smtps")
            || server.Host.Length == 0 || server.PathAndQuery is not ("" or "/"))
        {
            throw new BadInputException(
                $"--smtp {Excerpt.Of(url)} is not a mail server's URL. Write it as smtp://USER@mail.example.org:587, "
                + "or with smtps:// for TLS from the start. An @ in the user name is written %40.");
        }

        if (server.UserInfo.Length > 0 != password is not null)
        {
            throw new BadInputException($"A user name in --smtp and the password in {PasswordVariable} go together. Give both or neither.");
        }

        if (LocalTimePattern.Create("H:mm", CultureInfo.InvariantCulture).Parse(at.Trim()) is not { Success: true } time)
        {
            throw new BadInputException($"--mail-at {Excerpt.Of(at)} is not a time of day. Write it as 07:00.");
        }

        var schedule = new DigestSchedule(time.Value, NodaTime.TimeZones.BclDateTimeZone.ForSystemDefault());
        MailboxAddress[] recipients =
            [.. to.Select(one => Address("--mail-to", one)).DistinctBy(one => one.Address, StringComparer.OrdinalIgnoreCase)];
        return new MailSettings(server, password, Address("--mail-from", from), recipients, schedule);
    }

    private static string FullName(string host, string domain)
    {
        string plain = string.Concat(host.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '.' ? letter : '-'))
            .Trim('-', '.');
        return plain.Contains('.') ? plain : $"{plain}.{MailboxAddress.IdnMapping.Encode(domain)}".TrimStart('.');
    }

    private static MailboxAddress Address(string option, string text) =>
        !text.Any(char.IsControl) && MailboxAddress.TryParse(text, out MailboxAddress? address) && address.Domain.Length > 0
            ? address
            : throw new BadInputException($"{option} {Excerpt.Of(text)} is not one e-mail address. Write it as name@example.org.");
}
