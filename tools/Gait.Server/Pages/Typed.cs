using Gait.Model;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages;

/// <summary>What a visitor typed into an address or a form.</summary>
internal static class Typed
{
    /// <summary>PostgreSQL takes no NUL in any text, and no name or id holds one.</summary>
    public static string Storable(string? text) => (text ?? "").Replace('\0', '\uFFFD');

    /// <summary>Reads a request's query. One that the parser refuses is answered with status 400 and the parser's words.</summary>
    public static T Query<T>(HttpRequest request, Func<IQueryCollection, T> parse)
    {
        try
        {
            return parse(request.Query);
        }
        catch (BadInputException e)
        {
            throw new BadQueryException(e.Message, e);
        }
    }
}

internal sealed class BadQueryException(string message, Exception cause) : Exception(message, cause);
