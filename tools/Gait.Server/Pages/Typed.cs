using Gait.Model;
using Gait.Model.Text;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages;

/// <summary>What a visitor typed into an address or a form.</summary>
internal static class Typed
{
    /// <summary>PostgreSQL takes no NUL in any text, and no name or id holds one.</summary>
    public static string Storable(string? text) => (text ?? "").Replace('\0', '\uFFFD');

    /// <summary>The word of one of the choices; the first one's if none is given.</summary>
    public static string Choice(string name, string given, (string Word, string Label)[] choices) =>
        given.Length == 0 ? choices[0].Word : Array.Find(choices, choice => choice.Word == given).Word
            ?? throw new BadInputException(
                $"{name} is {Excerpt.Of(given)}. Choose from {string.Join(", ", choices.Select(one => one.Word))}.");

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
