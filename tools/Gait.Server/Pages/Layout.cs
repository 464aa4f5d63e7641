using Gait.Server.Report;

namespace Gait.Server.Pages;

/// <summary>What surrounds every page. There is no script, and nothing is loaded.</summary>
internal static class Layout
{
    private static readonly Markup Styles = Markup.Trusted(ReportPage.Styles() + SiteStyles());

    public static string Page(string title, string style, Markup body) => Markup.Of(
        $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>{title} · GaitGateway</title>
        <style>
        {Styles}</style>
        </head>
        <body class="{style}">
        <nav class="top"><a href="/"><b>GaitGateway</b> All homes</a></nav>
        <main>
        {body}
        </main>
        </body>
        </html>

        """).ToString();

    public static Markup Notice(string text) => Markup.Of($"""<p class="notice">{text}</p>""");

    private static string SiteStyles()
    {
        using var reader = new StreamReader(typeof(Layout).Assembly.GetManifestResourceStream("site.css")!);
        return reader.ReadToEnd();
    }
}
