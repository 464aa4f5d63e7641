using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Html;
using NodaTime;
using NodaTime.Text;

namespace Gait.Server.Pages.Shared;

/// <summary>Shows on a page the sentences that are written for a terminal or a message too.</summary>
internal static partial class Prose
{
    private static readonly InstantPattern InUtc = InstantPattern.CreateWithInvariantCulture("d MMMM uuuu, HH:mm 'UTC'");

    /// <summary>"30 May 2026, 09:10 CEST".</summary>
    public static string Time(Instant time, DateTimeZone zone) =>
        time.InZone(zone).ToString("d MMMM uuuu, HH:mm x", CultureInfo.InvariantCulture);

    /// <summary>The text, escaped, with what stands between backticks set as code. Given a zone, its times are told in that zone.</summary>
    public static IHtmlContent Html(string? text, DateTimeZone? zone = null)
    {
        string Local(Match utc) =>
            zone is not null && InUtc.Parse(utc.Value) is { Success: true } time ? Time(time.Value, zone) : utc.Value;
        string[] parts = UtcTime().Replace(text ?? "", Local).Split('`');
        var html = new HtmlContentBuilder();
        foreach ((int index, string part) in parts.Index())
        {
            _ = index % 2 == 0 ? html.Append(part)
                : index < parts.Length - 1 ? html.AppendHtml("<code>").Append(part).AppendHtml("</code>")
                : html.Append($"`{part}");
        }

        return html;
    }

    [GeneratedRegex(@"\b\d{1,2} [A-Z][a-z]+ \d{4}, \d\d:\d\d UTC")]
    private static partial Regex UtcTime();
}
