using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;

namespace Gait.Server.Report.Charts;

/// <summary>Lays a chart out with OxyPlot, as SVG that can stand in a page beside other charts.</summary>
internal static class ChartDrawing
{
    private const int PixelsPerDateTick = 80;

    /// <param name="chart">It must have data.</param>
    /// <param name="width">In CSS pixels, before the page scales it.</param>
    /// <param name="height">Likewise.</param>
    /// <param name="id">Unique within the page.</param>
    public static string Svg(Chart chart, int width, int height, string id)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial, Helvetica, sans-serif",
            DefaultFontSize = 12,
            TextColor = Palette.Text,
            PlotAreaBorderColor = Palette.Solid(ChartColor.Grey),
            PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
            Padding = new OxyThickness(2, 10, 24, 6),
        };
        model.Axes.Add(XAxis(chart, width));
        model.Axes.Add(YAxis(chart));
        foreach (Layer layer in chart.Layers)
        {
            LayerDrawing.Add(model, layer, width);
        }

        XElement svg = FitForPage(SvgExporter.ExportToString(model, width, height, isDocument: false), chart.Title, width, height, id);
        if (chart.XTitle is null)
        {
            // For the served page's script: where the plot begins and ends, as shares of the width and as days.
            double[] axis = [model.PlotArea.Left / width, model.PlotArea.Right / width, model.Axes[0].Minimum, model.Axes[0].Maximum];
            svg.SetAttributeValue("data-axis", string.Join(' ', axis.Select(end => end.ToString("0.#####", CultureInfo.InvariantCulture))));
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static LinearAxis XAxis(Chart chart, int width)
    {
        double[] xs =
        [
            .. from layer in chart.Layers
               where layer.IsSeries
               from point in layer.Runs.SelectMany(run => run)
               let reach = layer.Kind == LayerKind.Bars ? point.B / 2 : 0
               from x in new[] { point.X - reach, point.X + reach }
               select x,
            .. chart.XTicks?.Select(tick => tick.X) ?? [],
            .. new[] { chart.XFrom, chart.XUntil }.OfType<double>(),
        ];
        double margin = xs.Max() > xs.Min() ? (xs.Max() - xs.Min()) / 100 : 1;
        (double least, double most) = (xs.Min() - margin, xs.Max() + margin);
        var ticks = chart.XTicks ?? (chart.XTitle is null ? DateTicks.Between(least, most, width / PixelsPerDateTick) : null);

        LinearAxis axis = ticks is null ? new LinearAxis() : new LabelledAxis(ticks);
        axis.Position = AxisPosition.Bottom;
        axis.Title = chart.XTitle;
        axis.Minimum = least;
        axis.Maximum = most;
        axis.AxisTitleDistance = 10;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = 4;
        axis.TicklineColor = Palette.Solid(ChartColor.Grey);
        return axis;
    }

    private static LinearAxis YAxis(Chart chart)
    {
        double[] ys =
        [
            .. from layer in chart.Layers
               where layer.IsSeries || layer.Kind == LayerKind.Level
               from point in layer.Runs.SelectMany(run => run)
               from y in new[] { point.A, layer.Kind == LayerKind.Bars ? 0 : point.B }
               select y,
        ];
        (double least, double most) = (chart.YFromZero ? 0 : ys.Min(), ys.Max());
        double margin = Math.Max(most > least ? (most - least) / 20 : 1, (chart.LeastYRange - (most - least)) / 2);
        return new LinearAxis
        {
            Position = AxisPosition.Left,
            Title = chart.YTitle,
            Minimum = least >= 0 ? Math.Max(0, least - margin) : least - margin,
            Maximum = most + margin,
            IntervalLength = 32,
            TickStyle = TickStyle.None,
            AxisTitleDistance = 16,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = Palette.Grid,
        };
    }

    // Every export numbers its clip paths from 1, and ids are shared by the whole page.
    private static XElement FitForPage(string svg, string title, int width, int height, string id)
    {
        var root = XElement.Parse(svg);
        root.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        root.SetAttributeValue("role", "img");
        root.SetAttributeValue("aria-label", string.Concat(title.Where(c => System.Xml.XmlConvert.IsXmlChar(c))));
        IEnumerable<XAttribute> attributes = root.Descendants().Attributes();
        foreach (XAttribute attribute in attributes.Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{id}-", StringComparison.Ordinal);
        }

        return root;
    }
}
