using System.Net;
using System.Security.Cryptography;
using Gait.Model;
using Gait.Model.Text;
using Gait.Server.Pages.Access;

namespace Gait.Server.Pages;

/// <summary>Where the pages are served, and to whom. They show when homes are empty, so unsafe settings are refused.</summary>
internal sealed record WebSettings(IPEndPoint EndPoint)
{
    public const string PasswordVariable = "GAIT_WEB_PASSWORD";
    public const string UsualAddress = "127.0.0.1:8080";

    /// <summary>Lets programs read, by HTTP Basic.</summary>
    public string? Password { get; init; }

    /// <summary>Whether a person's login was stored when the service started.</summary>
    public bool HasLogins { get; init; }

    /// <summary>Whether the pages are for this computer alone, with no shared password. The token then serves until a login does.</summary>
    public bool TakesToken => Password is null && IsLoopback && Proxy is null;

    /// <summary>Made up for each start, so that one that is left in a log or a browser opens nothing later.</summary>
    public string Token { get; } = RandomNumberGenerator.GetHexString(48, lowercase: true);

    /// <summary>The only user name that goes with the <see cref="Password"/>; null takes any.</summary>
    public string? User { get; init; }

    public string? CertificateFile { get; init; }

    public string? KeyFile { get; init; }

    /// <summary>The address under which a proxy serves the pages with TLS.</summary>
    public Uri? Proxy { get; init; }

    public bool IsLoopback => IPAddress.IsLoopback(EndPoint.Address);

    public static IPEndPoint ParseAddress(string text)
    {
        string address = text.Trim().Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase);
        return IPEndPoint.TryParse(address, out IPEndPoint? endPoint) && address.EndsWith($":{endPoint.Port}", StringComparison.Ordinal)
            ? endPoint
            : throw new BadInputException($"--listen {Excerpt.Of(text)} is not an IP address with a port. Write it as {UsualAddress}.");
    }

    public static Uri ParseProxy(string text) =>
        Uri.TryCreate(text.Trim(), UriKind.Absolute, out Uri? url) && url is { Scheme: "https", PathAndQuery: "/", UserInfo: "" }
            ? url
            : throw new BadInputException(
                "--behind-proxy takes the proxy's own address, with TLS and no path, as https://gait.example.org.");

    /// <summary>What to open in a browser, given where the pages listen.</summary>
    public Uri Link(Uri address) => TakesToken && !HasLogins ? new Uri(address, $"?token={Token}") : address;

    public WebSettings Checked()
    {
        string? fault = this switch
        {
            { KeyFile: not null, CertificateFile: null } => "--web-key needs its --web-certificate.",
            { Password: null, HasLogins: false } when !IsLoopback || Proxy is not null =>
                "The pages show when homes are empty, so beyond this computer they need a login. "
                + $"Add one with `gait user add` or set {PasswordVariable}"
                + ((CertificateFile ?? (object?)Proxy) is null ? ", and give --web-certificate or --behind-proxy for TLS." : "."),
            { Password: null, User: not null } => $"--web-user needs a password in {PasswordVariable}.",
            { Password.Length: < Logins.ShortestPassword } =>
                $"{PasswordVariable} must have at least {Logins.ShortestPassword} characters.",
            { User: { } user } when user.Length == 0 || user.Contains(':') => "--web-user must be a name without a colon.",
            { IsLoopback: false, CertificateFile: null, Proxy: null } =>
                $"On {EndPoint.Address} the password and the pages would cross the network unencrypted. Give --web-certificate and "
                + "--web-key for TLS, or --behind-proxy with the address of a proxy that adds it.",
            _ => null,
        };
        return fault is null ? this : throw new BadInputException(fault);
    }
}
