using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages;

/// <summary>What every request passes first: the host name, the login, and for a form the site that it came from.</summary>
internal sealed class Gate(WebSettings settings)
{
    public const string HealthPath = "/healthz";

    private const string UserKey = "gait-user";
    private const int WrongLoginsAMinute = 20;
    private const int LongestUser = 64;

    private readonly Dictionary<string, int> _wrongLogins = [];
    private long _countedMinute;

    /// <summary>The name that the visitor logged in with; null where no login is asked for.</summary>
    public static string? UserOf(HttpContext context) => context.Items[UserKey] as string;

    public static bool SameSecret(string given, string expected) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)), SHA256.HashData(Encoding.UTF8.GetBytes(expected)));

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        return Refusal(context) is { } refusal ? refusal.ExecuteAsync(context) : next(context);
    }

    private static IResult Refuse(int status, string why) => Results.Text(why + "\n", statusCode: status);

    private static (string User, string Password)? LoginOf(HttpRequest request)
    {
        byte[] bytes = new byte[request.Headers.Authorization.ToString().Length];
        return AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out AuthenticationHeaderValue? header)
            && header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header.Parameter ?? "", bytes, out int length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [var user, var password]
                ? (user, password)
                : null;
    }

    private IResult? Refusal(HttpContext context)
    {
        HttpRequest request = context.Request;
        if (settings.IsLoopback && !IsOwnName(request.Host.Host))
        {
            // Another site can point its own name at 127.0.0.1, and the browser would then let it read these pages.
            return Refuse(StatusCodes.Status400BadRequest, "These pages answer only to localhost. To use another name, see --behind-proxy.");
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && !IsFromHere(request))
        {
            return Refuse(StatusCodes.Status403Forbidden, "This form came from another site.");
        }

        return settings.Password is null || request.Path == HealthPath ? null : LoginRefusal(context, settings.Password);
    }

    private bool IsOwnName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.Equals(settings.Proxy?.IdnHost, StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    // A browser names the origin of every form that it posts. Any other client has only the form's token to show.
    private bool IsFromHere(HttpRequest request)
    {
        string origin = request.Headers.Origin.ToString();
        string?[] own = ["", $"{request.Scheme}://{request.Host}", settings.Proxy?.GetLeftPart(UriPartial.Authority)];
        return own.Contains(origin, StringComparer.OrdinalIgnoreCase) && request.Headers["Sec-Fetch-Site"].ToString() is "" or "same-origin";
    }

    private IResult? LoginRefusal(HttpContext context, string password)
    {
        string forwarded = settings.Proxy is null ? "" : context.Request.Headers["X-Forwarded-For"].ToString().Split(',')[^1].Trim();
        string visitor = $"{context.Connection.RemoteIpAddress} {(IPAddress.TryParse(forwarded, out IPAddress? behind) ? behind : null)}";
        (string User, string Password)? login = LoginOf(context.Request);
        lock (_wrongLogins)
        {
            if (Environment.TickCount64 / 60_000 is var minute && minute != _countedMinute)
            {
                _wrongLogins.Clear();
                _countedMinute = minute;
            }

            if (_wrongLogins.GetValueOrDefault(visitor) >= WrongLoginsAMinute)
            {
                context.Response.Headers.RetryAfter = "60";
                return Refuse(StatusCodes.Status429TooManyRequests, "Too many wrong logins. Try again in a minute.");
            }

            if (login is ({ Length: <= LongestUser } user, var given) && SameSecret(given, password) && user == (settings.User ?? user)
                && !user.Any(char.IsControl))
            {
                context.Items[UserKey] = user.Length == 0 ? null : user;
                return null;
            }

            if (login is not null)
            {
                _wrongLogins[visitor] = _wrongLogins.GetValueOrDefault(visitor) + 1;
            }
        }

        context.Response.Headers.WWWAuthenticate = "Basic realm=\"GaitGateway\", charset=\"UTF-8\"";
        return Refuse(StatusCodes.Status401Unauthorized, "Log in to see these pages.");
    }
}
