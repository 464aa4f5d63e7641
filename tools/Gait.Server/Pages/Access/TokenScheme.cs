using System.Net.Http.Headers;
using System.Text.Encodings.Web;
using Gait.Model;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Gait.Server.Pages.Access;

/// <summary>
/// While no login is stored, lets in whoever has the link that the service printed, and so no other account of the computer.
/// A browser exchanges the link's token for a cookie. A program sends it with each request, in the query or as a bearer token.
/// </summary>
internal sealed class TokenScheme(
    WebSettings settings, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder), IAuthenticationRequestHandler
{
    public const string Name = "Token";

    private const string Holder = "(whoever had the link)";

    // A browser shares a host's cookies among its ports.
    private string CookieName => $"gait-token-{Context.Connection.LocalPort}";

    /// <summary>Sends a browser on to the same page without the token, which thus leaves the address bar.</summary>
    public Task<bool> HandleRequestAsync()
    {
        bool exchanges = IsToken(Request.Query["token"])
            && Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
        if (exchanges)
        {
            Response.Cookies.Append(
                CookieName, settings.Token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = Request.IsHttps });
            var rest = QueryString.Create(Request.Query.Where(parameter => parameter.Key != "token"));
            Response.Redirect(UriHelper.BuildAbsolute(Request.Scheme, Request.Host, Request.PathBase, Request.Path, rest));
        }

        return Task.FromResult(exchanges);
    }

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        string? bearer = AuthenticationHeaderValue.TryParse(Request.Headers.Authorization, out AuthenticationHeaderValue? header)
            ? header.Parameter
            : null;
        return Task.FromResult(IsToken(bearer) || IsToken(Request.Query["token"]) || IsToken(Request.Cookies[CookieName])
            ? AuthenticateResult.Success(new AuthenticationTicket(Visitor.Create(Name, Holder, Role.Coordinator), Name))
            : AuthenticateResult.NoResult());
    }

    private bool IsToken(string? given) =>
        given is not null && settings.TakesToken && Secrets.AreSame(given, settings.Token) && !Logins.Any(Context.Session());
}
