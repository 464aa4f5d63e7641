using System.Net.Http.Headers;
using System.Security.Claims;
using System.Text;
using System.Text.Encodings.Web;
using Gait.Model;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Gait.Server.Pages.Access;

/// <summary>
/// HTTP Basic, with a person's login or with the shared password, which only reads. It also answers all whom any scheme turns away.
/// </summary>
internal sealed class PasswordScheme(
    WebSettings settings, WrongLogins wrongLogins, IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Basic";

    public static bool IsUsedBy(HttpRequest request) => GivenLogin(request) is not null;

    protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(
        GivenLogin(Request) is var (user, password) && wrongLogins.Admit(Context, () => VisitorOf(user, password)) is { } visitor
            ? AuthenticateResult.Success(new AuthenticationTicket(visitor, Name))
            : AuthenticateResult.NoResult());

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (IsUsedBy(Request) && wrongLogins.AreTooMany(Context))
        {
            Response.Headers.RetryAfter = "60";
            return Context.RefuseAsync(StatusCodes.Status429TooManyRequests, WrongLogins.TooMany);
        }

        if (Logins.Any(Context.Session()))
        {
            if (Request.WantsPage())
            {
                Response.Redirect(Request.OnlyReads() ? $"/login{QueryString.Create("next", Request.GetEncodedPathAndQuery())}" : "/login");
                return Task.CompletedTask;
            }

            // A browser would answer a Basic challenge to its script with a dialog, and then never forget the login.
            if (Request.IsFromScript())
            {
                return Context.RefuseAsync(StatusCodes.Status401Unauthorized, "You are logged out. Log in again in another tab.");
            }
        }
        else if (settings.TakesToken)
        {
            Response.Headers.WWWAuthenticate = "Bearer realm=\"GaitGateway\"";
            return Context.RefuseAsync(
                StatusCodes.Status401Unauthorized,
                "Open the link that gait printed when it last started. It ends in ?token=, and changes at each start.\n"
                + "For a login that lasts, run gait user add.");
        }

        Response.Headers.WWWAuthenticate = "Basic realm=\"GaitGateway\", charset=\"UTF-8\"";
        return Context.RefuseAsync(StatusCodes.Status401Unauthorized, "Log in to see these pages.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Context.RefuseAsync(StatusCodes.Status403Forbidden, "This needs a coordinator's login. Nothing was changed.");

    private static (string User, string Password)? GivenLogin(HttpRequest request)
    {
        byte[] bytes = new byte[request.Headers.Authorization.ToString().Length];
        return AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out AuthenticationHeaderValue? header)
            && header.Scheme.Equals(Name, StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header.Parameter ?? "", bytes, out int length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [var user, var password]
                ? (user, password)
                : null;
    }

    // The shared password comes first, since a monitor must get in while the database is away.
    private ClaimsPrincipal? VisitorOf(string user, string password) =>
        settings.Password is { } shared && Secrets.AreSame(password, shared) && user == (settings.User ?? user)
            ? Visitor.Create(Name, "(the shared password)", Role.Viewer)
            : Logins.Check(Context.Session(), user, password)?.AsVisitor(Name);
}
