using Gait.Server.Report;
using Microsoft.AspNetCore.Html;

namespace Gait.Server.Pages;

internal static class Styles
{
    /// <summary>The report's style sheet, then the pages' own. Each page holds them, so that it loads nothing.</summary>
    public static HtmlString All { get; } = new(ReportPage.Styles() + Own());

    private static string Own()
    {
        using var reader = new StreamReader(typeof(Styles).Assembly.GetManifestResourceStream("site.css")!);
        return reader.ReadToEnd();
    }
}
