using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages.Shared;

/// <summary>Remembers in a cookie how a visitor last saw a list, so that the link to it from any other page keeps their place.</summary>
internal sealed class ListPlace(string name, string path)
{
    public static ListPlace Homes { get; } = new("gait-homes", "/");

    public static ListPlace Alarms { get; } = new("gait-alarms", "/alarms");

    public void Remember(HttpContext context) => context.Response.Cookies.Append(
        name,
        QueryString.Create(context.Request.Query.Where(parameter => parameter.Key != "token")).ToString(),
        new() { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = context.Request.IsHttps });

    /// <summary>On the list itself, the link starts it afresh.</summary>
    public string LinkFrom(HttpRequest request) => request.Path == path ? path : LinkFrom(request.Cookies);

    public string LinkFrom(IRequestCookieCollection cookies) => cookies[name] is ['?', ..] query ? path + query : path;
}
