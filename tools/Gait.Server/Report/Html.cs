using System.Net;
using System.Text;
using Gait.Server.Report.Charts;
using NodaTime;

namespace Gait.Server.Report;

/// <summary>Builds the page's body. Every string given to it is text and is escaped; no caller can add markup.</summary>
internal sealed class Html
{
    /// <summary>How many rows of a <see cref="Story"/> are printed, so that a summary fits on two pages.</summary>
    private const int PrintedRows = 6;

    private readonly StringBuilder _markup = new();
    private readonly List<(string Title, string Lack)> _lacks = [];
    private string _title = "";
    private int _charts;
    private int _tables;

    /// <summary>The days that charts and lists are to show; null for all.</summary>
    public DateInterval? Dates { get; init; }

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Writes an element around whatever <paramref name="content"/> writes.</summary>
    public void Element(string tag, string? style, Action content)
    {
        _markup.Append(style is null ? $"<{tag}>" : $"<{tag} class=\"{Escape(style)}\">");
        content();
        _markup.Append("</").Append(tag).Append(tag is "td" or "th" ? ">" : ">\n");
    }

    public void Element(string tag, string? style, string text) => Element(tag, style, () => _markup.Append(Escape(text)));

    public void Paragraph(string text) => Element("p", null, text);

    /// <summary>Small print, such as a method's source.</summary>
    public void Aside(string text) => Element("p", "aside", text);

    /// <summary>Something that the reader must know to read the figures rightly.</summary>
    public void Notice(string text) => Element("p", "notice", text);

    public void Checkbox(string label) => _markup.Append("<label><input type=\"checkbox\"> ").Append(Escape(label)).Append("</label>\n");

    /// <summary>What the present section could not work out. It is kept for <see cref="SharedNote"/>.</summary>
    public void Lacks(IEnumerable<string> lacks) => _lacks.AddRange(lacks.Select(lack => (_title, lack)));

    /// <summary>Writes a section, unless it is empty, or lacks data and has neither chart nor table to show.</summary>
    public void Section(IReportSection section)
    {
        (int length, int lacks, int exhibits) = (_markup.Length, _lacks.Count, _charts + _tables);
        _title = section.Title;
        bool isEmpty = false;
        Element("section", section.Style, () =>
        {
            _markup.Append(section.Anchor is { } id ? $"<a id=\"{Escape(id)}\"></a>" : "");
            Element("h2", null, section.Title);
            int headed = _markup.Length;
            section.Write(this);
            isEmpty = _markup.Length == headed;
        });
        if (isEmpty || (_lacks.Count > lacks && _charts + _tables == exhibits))
        {
            _markup.Length = length;
        }
    }

    /// <summary>One note for all that the sections so far lacked.</summary>
    public void SharedNote()
    {
        if (_lacks.Count == 0)
        {
            return;
        }

        Element("section", "lacks", () =>
        {
            Element("p", null, "Too little data for some parts of this report:");
            Element("ul", null, () =>
            {
                foreach (IGrouping<string, string> section in _lacks.GroupBy(one => one.Title, one => one.Lack))
                {
                    Element("li", null, $"{section.Key}. {string.Join(' ', section)}");
                }
            });
        });
    }

    /// <summary>The first column names the row; the others are set as figures. Without rows nothing is written.</summary>
    /// <param name="columns">The headings.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="linkOfRow">The address to which a row's name leads.</param>
    public void Table(string[] columns, IEnumerable<string[]> rows, Func<int, string>? linkOfRow = null)
    {
        string[][] body = [.. rows];
        if (body.Length == 0)
        {
            return;
        }

        _tables++;

        // A table that is wider than a phone scrolls, and the keyboard must be able to do that too.
        _markup.Append("<div class=\"table\" tabindex=\"0\">");
        Element("table", null, () =>
        {
            Element("thead", null, () => Row("th", columns, link: null));
            Element("tbody", null, () => body.Index().ToList().ForEach(row => Row("td", row.Item, linkOfRow?.Invoke(row.Index))));
        });
        _markup.Append("</div>\n");
    }

    /// <summary>A table of dates and sentences, the newest first. Paper takes only its first rows.</summary>
    public void Story(string[] columns, IEnumerable<string[]> rows)
    {
        string[][] body = [.. rows];
        if (body.Length == 0)
        {
            return;
        }

        Element("div", "story", () => Table(columns, body));
        if (body.Length > PrintedRows)
        {
            Element("p", "aside on-paper", $"The latest {PrintedRows} of {body.Length} are printed.");
        }
    }

    /// <summary>Draws a chart twice, for a wide page and for a phone, so that its text is readable on both.</summary>
    public void Figure(Chart chart)
    {
        chart = chart.Within(Dates);
        if (!chart.HasData)
        {
            return;
        }

        _charts++;
        Element("figure", null, () =>
        {
            Element("figcaption", null, chart.Title);
            Element("div", "wide", () =>
                _markup.Append(ChartDrawing.Svg(chart, width: 760, height: chart.IsLow ? 130 : 270, $"w{_charts}")));
            Element("div", "narrow", () =>
                _markup.Append(ChartDrawing.Svg(chart, width: 340, height: chart.IsLow ? 130 : 230, $"n{_charts}")));
            Element("ul", "legend", () =>
            {
                foreach (Layer layer in chart.Layers.Where(layer => layer.HasData).DistinctBy(layer => layer.Name))
                {
                    Element("li", $"{layer.Kind} {layer.Color}".ToLowerInvariant(), layer.Name);
                }
            });
        });
    }

    public override string ToString() => _markup.ToString();

    private void Row(string tag, string[] cells, string? link) => Element("tr", null, () =>
    {
        Element(tag, null, () => _markup.Append(link is null ? Escape(cells[0]) : $"<a href=\"{Escape(link)}\">{Escape(cells[0])}</a>"));
        Array.ForEach(cells[1..], cell => Element(tag, null, cell));
    });
}
