using System.Globalization;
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

    /// <summary>A digest tells which homes are empty, so it leaves this computer only under TLS.</summary>
    public SecureSocketOptions Security => Server.Scheme == "smtps"
        ? SecureSocketOptions.SslOnConnect
        : Server.IsLoopback ? SecureSocketOptions.None : SecureSocketOptions.StartTls;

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
        return new MailSettings(server, password, Address("--mail-from", from), [.. to.Select(one => Address("--mail-to", one))], schedule);
    }

    private static MailboxAddress Address(string option, string text) =>
        !text.Any(char.IsControl) && MailboxAddress.TryParse(text, out MailboxAddress? address) && address.Domain.Length > 0
            ? address
            : throw new BadInputException($"{option} {Excerpt.Of(text)} is not one e-mail address. Write it as name@example.org.");
}
