using Microsoft.AspNetCore.Authentication;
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
    public static void AddAccess(this IServiceCollection services, ServiceOptions options)
    {
        // The only scheme that is added is the default one.
        AuthenticationBuilder schemes = services.AddSingleton<WrongLogins>().AddAuthentication();
        _ = options.Web.Password is null
            ? schemes.AddScheme<AuthenticationSchemeOptions, TokenScheme>(TokenScheme.Name, null)
            : schemes.AddScheme<AuthenticationSchemeOptions, PasswordScheme>(PasswordScheme.Name, null);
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

    /// <summary>Answers with a status and its reason in plain text.</summary>
    public static Task RefuseAsync(this HttpContext context, int status, string reason) =>
        Results.Text(reason + "\n", statusCode: status).ExecuteAsync(context);
}
