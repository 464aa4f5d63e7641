using Gait.Server.Report;
using Microsoft.AspNetCore.Html;

namespace Gait.Server.Pages;

internal static class Styles
{
    /// <summary>The report's style sheet, then the pages' own. Each page holds them, so that it loads nothing.</summary>
    public static HtmlString All { get; } = new(ReportPage.Styles() + Own("site.css") + Own("home.css"));

    private static string Own(string sheet)
    {
        using var reader = new StreamReader(typeof(Styles).Assembly.GetManifestResourceStream(sheet)!);
        return reader.ReadToEnd();
    }
}
