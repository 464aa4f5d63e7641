using System.Net.Http.Headers;
using System.Security.Claims;
using System.Text;
using System.Text.Encodings.Web;
using Gait.Model;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Gait.Server.Pages.Access;

/// <summary>HTTP Basic, with the one password that all visitors share.</summary>
internal sealed class PasswordScheme(
    WebSettings settings, WrongLogins wrongLogins, IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Basic";

    private const int LongestUser = 64;

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (GivenLogin() is not var (user, password))
        {
            return Task.FromResult(AuthenticateResult.NoResult());
        }

        bool isRight = Secrets.AreSame(password, settings.Password!)
            && user == (settings.User ?? user) && user.Length <= LongestUser && !user.Any(char.IsControl);
        ClaimsPrincipal visitor = Visitor.Create(Name, user, Role.Coordinator);
        return Task.FromResult(wrongLogins.Admits(Context, isRight)
            ? AuthenticateResult.Success(new AuthenticationTicket(visitor, Name))
            : AuthenticateResult.Fail("The login is wrong."));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (wrongLogins.AreTooMany(Context))
        {
            Response.Headers.RetryAfter = "60";
            return Context.RefuseAsync(StatusCodes.Status429TooManyRequests, "Too many wrong logins. Try again in a minute.");
        }

        Response.Headers.WWWAuthenticate = "Basic realm=\"GaitGateway\", charset=\"UTF-8\"";
        return Context.RefuseAsync(StatusCodes.Status401Unauthorized, "Log in to see these pages.");
    }

    private (string User, string Password)? GivenLogin()
    {
        byte[] bytes = new byte[Request.Headers.Authorization.ToString().Length];
        return AuthenticationHeaderValue.TryParse(Request.Headers.Authorization, out AuthenticationHeaderValue? header)
            && header.Scheme.Equals(Name, StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header.Parameter ?? "", bytes, out int length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [var user, var password]
                ? (user, password)
                : null;
    }
}
