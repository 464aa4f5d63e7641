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
/// Lets in whoever has the link that the service printed, and so no other account of the computer. A browser exchanges the link's
/// token for a cookie. A program sends it with each request, in the query or as a bearer token.
/// </summary>
internal sealed class TokenScheme(
    WebSettings settings, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder), IAuthenticationRequestHandler
{
    public const string Name = "Token";

    private const string Holder = "the holder of the link";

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

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer realm=\"GaitGateway\"";
        return Context.RefuseAsync(
            StatusCodes.Status401Unauthorized,
            "Open the link that gait printed when it last started. It ends in ?token=, and changes at each start.\n"
            + $"For a login that lasts, start the service with a password in {WebSettings.PasswordVariable}.");
    }

    private bool IsToken(string? given) => given is not null && Secrets.AreSame(given, settings.Token);
}
