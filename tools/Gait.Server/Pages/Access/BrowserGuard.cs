using System.Net;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages.Access;

/// <summary>Keeps another site from using a visitor's browser to read the pages or to post their forms.</summary>
internal sealed class BrowserGuard(RequestDelegate next, WebSettings settings)
{
    public Task InvokeAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; "
            + "form-action 'self'; frame-ancestors 'none'; base-uri 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        HttpRequest request = context.Request;
        if (settings.IsLoopback && !IsOwnName(request.Host.Host))
        {
            // Another site can point its own name at 127.0.0.1, and the browser would then let it read these pages.
            return context.RefuseAsync(
                StatusCodes.Status400BadRequest, "These pages answer only to localhost. To use another name, see --behind-proxy.");
        }

        return request.OnlyReads() || IsFromHere(request)
            ? next(context)
            : context.RefuseAsync(StatusCodes.Status403Forbidden, "This form came from another site.");
    }

    private bool IsOwnName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.Equals(settings.Proxy?.IdnHost, StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    // Antiforgery alone would not do: a site on another port of this host can set the cookie that it relies on.
    private bool IsFromHere(HttpRequest request)
    {
        string origin = request.Headers.Origin.ToString();
        string?[] own = ["", $"{request.Scheme}://{request.Host}", settings.Proxy?.GetLeftPart(UriPartial.Authority)];
        return own.Contains(origin, StringComparer.OrdinalIgnoreCase)
            && request.Headers["Sec-Fetch-Site"].ToString() is "" or "same-origin";
    }
}
