namespace Gait.Server.Report.Sections;

/// <summary>One large figure at the top of the page.</summary>
internal sealed record Tile(string Label, string Value, string Detail)
{
    public void Write(Html html) => html.Element("div", "tile", () =>
    {
        html.Paragraph(Label);
        html.Element("p", "value", Value);
        html.Aside(Detail);
    });
}
