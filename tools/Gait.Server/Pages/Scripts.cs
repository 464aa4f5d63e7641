using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Gait.Server.Pages;

/// <summary>Serves the scripts that are built into the program. The pages allow no other, and none within a page.</summary>
internal static class Scripts
{
    public static void MapScripts(this IEndpointRouteBuilder routes) => routes
        .MapGet("/scripts/{name}.js", (string name) => typeof(Scripts).Assembly.GetManifestResourceStream($"{name}.js") is { } script
            ? Results.Stream(script, "text/javascript; charset=utf-8")
            : Results.NotFound())
        .AllowAnonymous();
}
