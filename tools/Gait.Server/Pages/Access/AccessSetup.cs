using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;

namespace Gait.Server.Pages.Access;

/// <summary>Who may use the pages. Every route needs an authenticated visitor unless it says otherwise.</summary>
internal static class AccessSetup
{
    public const string SessionScheme = CookieAuthenticationDefaults.AuthenticationScheme;

    private const string AnyScheme = "Any";
    private const string SessionCookie = "gait-login";

    private static readonly TimeSpan LongestIdleSession = TimeSpan.FromHours(12);

    public static void AddAccess(this IServiceCollection services, ServiceOptions options)
    {
        services.AddSingleton<WrongLogins>().AddAuthentication(AnyScheme)
            .AddPolicyScheme(AnyScheme, null, any =>
            {
                any.ForwardDefaultSelector = SchemeOf;
                any.ForwardChallenge = any.ForwardForbid = PasswordScheme.Name;
            })
            .AddScheme<AuthenticationSchemeOptions, TokenScheme>(TokenScheme.Name, null)
            .AddScheme<AuthenticationSchemeOptions, PasswordScheme>(PasswordScheme.Name, null)
            .AddCookie(SessionScheme, session =>
            {
                (session.Cookie.Name, session.ExpireTimeSpan) = (SessionCookie, LongestIdleSession);
                session.Cookie.SecurePolicy = options.Web.Proxy is null ? CookieSecurePolicy.SameAsRequest : CookieSecurePolicy.Always;
                session.Events.OnValidatePrincipal = EndIfRemovedAsync;
            });
        services.AddAuthorizationBuilder()
            .AddPolicy(Visitor.AnyLogin, policy => policy.RequireAuthenticatedUser())
            .AddPolicy(Visitor.CoordinatorsOnly, policy => policy.RequireAssertion(asked => asked.User.MayChange()))
            .AddFallbackPolicy("ViewersOnlyRead", policy => policy.RequireAuthenticatedUser().RequireAssertion(
                asked => asked.User.MayChange() || (asked.Resource is HttpContext context && context.Request.OnlyReads())));

        services.AddDataProtection().SetApplicationName("GaitGateway");
        services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new KeyTable(options.Db));
        services.Configure<MvcOptions>(pages => pages.Filters.Add(new StaleForms()));
        services.AddAntiforgery(forms =>
        {
            // A strict cookie is not sent on a link from a mail, and its replacement would spoil the forms in other tabs.
            forms.Cookie.SameSite = SameSiteMode.Lax;
            forms.SuppressXFrameOptionsHeader = true;
        });
    }

    public static void UseAccess(this WebApplication app, WebSettings settings)
    {
        if (settings.Proxy is not null)
        {
            // Only the proxy may reach the port, so whoever connects is trusted to name the visitor.
            var forwarding = new ForwardedHeadersOptions { ForwardedHeaders = ForwardedHeaders.XForwardedFor };
            forwarding.KnownIPNetworks.Clear();
            forwarding.KnownProxies.Clear();
            app.UseForwardedHeaders(forwarding);
        }

        app.UseMiddleware<BrowserGuard>().UseAuthentication().UseAuthorization();
    }

    public static bool OnlyReads(this HttpRequest request) => HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);

    /// <summary>Whether a browser is going to the address, and a person will see the answer.</summary>
    public static bool WantsPage(this HttpRequest request) =>
        request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal) && !request.Path.StartsWithSegments("/api");

    public static bool IsFromScript(this HttpRequest request) => request.Headers.XRequestedWith == "fetch";

    /// <summary>The request's connection to the database, which is opened when it is first asked for.</summary>
    public static Session Session(this HttpContext context) => context.RequestServices.GetRequiredService<Database>().Session;

    /// <summary>Answers with a status and its reason in plain text.</summary>
    public static Task RefuseAsync(this HttpContext context, int status, string reason) =>
        Results.Text(reason + "\n", statusCode: status).ExecuteAsync(context);

    // A browser shares a host's cookies among its ports, so a session's cookie may be that of another service.
    private static string SchemeOf(HttpContext context) =>
        context.Request.Cookies.ContainsKey(SessionCookie) && Logins.Any(context.Session()) ? SessionScheme
        : PasswordScheme.IsUsedBy(context.Request) ? PasswordScheme.Name
        : TokenScheme.Name;

    // The database is asked at every request, so a removal takes effect at once on every instance.
    private static Task EndIfRemovedAsync(CookieValidatePrincipalContext session)
    {
        if (!Logins.HasEnded(session.HttpContext.Session(), session.Principal!))
        {
            return Task.CompletedTask;
        }

        session.RejectPrincipal();
        return session.HttpContext.SignOutAsync(SessionScheme);
    }
}
