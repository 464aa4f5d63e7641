using System.Globalization;
using Gait.Model;
using Gait.Model.Text;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages.Shared;

/// <summary>One page of a long list.</summary>
/// <param name="Asked">The page that the visitor asked for, which may lie past the last.</param>
/// <param name="Total">How many rows all pages hold.</param>
/// <param name="Noun">What a row is.</param>
/// <param name="LinkTo">A page's address.</param>
internal sealed record Pager(int? Asked, int Total, string Noun, Func<int, string> LinkTo)
{
    public const int Size = 50;

    public int Count => Math.Max(1, (Total + Size - 1) / Size);

    public int Number => Math.Min(Asked ?? 1, Count);

    /// <summary>How many rows the earlier pages hold.</summary>
    public int Skipped => (Number - 1) * Size;

    /// <summary>Null when the query asks for none.</summary>
    public static int? Parse(IQueryCollection query) => query["page"].ToString() switch
    {
        "" => null,
        var page when int.TryParse(page, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0 => number,
        var page => throw new BadInputException($"page is {Excerpt.Of(page)}. Give a whole number from 1."),
    };
}
