using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Gait.Server.Report.Charts;

/// <summary>Turns a layer into OxyPlot's series and annotations.</summary>
internal static class LayerDrawing
{
    private const int PixelsPerLabel = 80;

    public static void Add(PlotModel model, Layer layer, int width)
    {
        OxyColor solid = Palette.Solid(layer.Color);
        OxyColor pale = Palette.Pale(layer.Color);
        foreach ((double X, double A, double B)[] run in layer.Runs.Where(run => run.Length > 0))
        {
            if (layer.IsSeries)
            {
                model.Series.Add(layer.Kind switch
                {
                    LayerKind.Line when run.Length > 1 => Line(run, solid),
                    LayerKind.Band => Band(run, pale),
                    LayerKind.Bars => Bars(run, solid),
                    _ => Dots(run, solid, layer.Radius ?? Math.Clamp(0.4 * width / run.Length, 1.1, 2.6)),
                });
                continue;
            }

            foreach ((double x, double a, _) in run)
            {
                model.Annotations.Add(layer.Kind switch
                {
                    LayerKind.Shade => new RectangleAnnotation
                    {
                        MinimumX = x,
                        MaximumX = a,
                        Fill = pale,
                        Layer = AnnotationLayer.BelowSeries,
                    },

                    // Many labels would overlap, and the diary's table names every mark.
                    LayerKind.Marks => Dashed(
                        LineAnnotationType.Vertical,
                        x,
                        solid,
                        run.Length <= width / PixelsPerLabel ? layer.Labels?.GetValueOrDefault(x) : null),
                    _ => Dashed(LineAnnotationType.Horizontal, a, solid),
                });
            }
        }
    }

    private static LineSeries Line((double X, double A, double B)[] run, OxyColor color)
    {
        var line = new LineSeries { Color = color, StrokeThickness = 2, LineJoin = LineJoin.Round };
        line.Points.AddRange(run.Select(point => new DataPoint(point.X, point.A)));
        return line;
    }

    private static AreaSeries Band((double X, double A, double B)[] run, OxyColor color)
    {
        // A band of one point has no width, so its outline is what shows.
        var band = new AreaSeries { Fill = color, Color = color, Color2 = color, StrokeThickness = run.Length == 1 ? 6 : 0 };
        band.Points.AddRange(run.Select(point => new DataPoint(point.X, point.A)));
        band.Points2.AddRange(run.Select(point => new DataPoint(point.X, point.B)));
        if (run.Length == 1)
        {
            band.Points.Add(band.Points2[0]);
        }

        return band;
    }

    private static RectangleBarSeries Bars((double X, double A, double B)[] run, OxyColor color)
    {
        var bars = new RectangleBarSeries
        {
            FillColor = color,
            StrokeThickness = 0,
            LabelFormatString = null,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        foreach ((double x, double y, double width) in run)
        {
            bars.Items.Add(new RectangleBarItem(x - (width / 2), 0, x + (width / 2), y));
        }

        return bars;
    }

    private static ScatterSeries Dots((double X, double A, double B)[] run, OxyColor color, double radius)
    {
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = color,
            MarkerSize = radius,
            MarkerStrokeThickness = 0,
        };
        dots.Points.AddRange(run.Select(point => new ScatterPoint(point.X, point.A)));
        return dots;
    }

    private static LineAnnotation Dashed(LineAnnotationType type, double place, OxyColor color, string? label = null) => new()
    {
        Type = type,
        X = place,
        Y = place,
        Color = color,
        LineStyle = LineStyle.Dash,
        StrokeThickness = 1.5,
        Text = label,
        TextColor = color,
        TextMargin = 2,
    };
}
