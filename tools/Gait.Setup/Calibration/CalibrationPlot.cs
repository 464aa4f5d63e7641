using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Gait.Setup.Calibration;

/// <summary>Each walk's error against its true speed, before and after.</summary>
internal static class CalibrationPlot
{
    public static string Svg(CalibratedLine line)
    {
        var plot = new PlotModel
        {
            TitleFontSize = 14,
            Title = $"Calibration of {line.Home.Name} on {line.Count()} walks\n"
                + $"Error before: {line.Before()} cm/s. After, cross-validated: {line.After()} cm/s.",
            Background = OxyColors.White,
            DefaultFont = "Arial, sans-serif",
            Padding = new OxyThickness(16),
            TitlePadding = 10,
        };
        plot.Axes.Add(Axis(AxisPosition.Bottom, "reference speed (cm/s)"));
        plot.Axes.Add(Axis(AxisPosition.Left, "line minus reference (cm/s)"));
        plot.Annotations.Add(
            new LineAnnotation { Type = LineAnnotationType.Horizontal, Color = OxyColors.Black, LineStyle = LineStyle.Solid });
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 40,
            LegendPadding = 12,
        });

        IReadOnlyList<PairedWalk> pairs = line.Set.Pairs;
        plot.Series.Add(Series(
            "before", "#D55E00", MarkerType.Triangle, pairs, pairs.Select(pair => (double)pair.Walk.SpeedMmS)));
        plot.Series.Add(Series("after", "#0072B2", MarkerType.Circle, pairs, line.HeldOutMmS));
        return SvgExporter.ExportToString(plot, 720, 480, isDocument: true, useVerticalTextAlignmentWorkaround: true);
    }

    private static LinearAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        MinimumPadding = 0.08,
        MaximumPadding = 0.08,
        AxisTitleDistance = 10,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(230, 230, 230),
    };

    private static ScatterSeries Series(
        string name, string colour, MarkerType marker, IReadOnlyList<PairedWalk> pairs, IEnumerable<double> speedsMmS)
    {
        var series = new ScatterSeries
        {
            Title = name,
            MarkerType = marker,
            MarkerFill = OxyColor.Parse(colour),
            MarkerSize = 4,
        };
        series.Points.AddRange(
            pairs.Zip(speedsMmS, (pair, speed) => new ScatterPoint(pair.TrueMmS / 10, (speed - pair.TrueMmS) / 10)));
        return series;
    }
}
