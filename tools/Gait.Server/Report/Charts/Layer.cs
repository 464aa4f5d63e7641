namespace Gait.Server.Report.Charts;

/// <summary>
/// One entry of a chart's legend, and what is drawn for it. Each run is drawn unbroken; A and B depend on the kind.
/// </summary>
internal sealed record Layer(string Name, ChartColor Color, LayerKind Kind, IReadOnlyList<(double X, double A, double B)[]> Runs)
{
    public bool HasData => Runs.Any(run => run.Length > 0);

    /// <summary>A word for each mark, by its x. These are drawn, so they are never users' text.</summary>
    public IReadOnlyDictionary<double, string>? Labels { get; init; }

    /// <summary>The radius of a dot in pixels; null lets it follow their number.</summary>
    public double? Radius { get; init; }

    /// <summary>Whether the axes must make room for it.</summary>
    public bool IsSeries => Kind is LayerKind.Line or LayerKind.Dots or LayerKind.Band or LayerKind.Bars;

    /// <summary>A line that breaks wherever two points are more than <paramref name="longestStep"/> apart in x.</summary>
    public static Layer Line(string name, ChartColor color, IEnumerable<(double X, double Y)> points, double longestStep = double.MaxValue) =>
        new(name, color, LayerKind.Line, Split(points.Select(point => (point.X, point.Y, point.Y)), longestStep));

    /// <summary>A band that breaks as a <see cref="Line"/> does.</summary>
    public static Layer Band(
        string name, ChartColor color, IEnumerable<(double X, double Low, double High)> points, double longestStep = double.MaxValue) =>
        new(name, color, LayerKind.Band, Split(points, longestStep));

    public static Layer Dots(string name, ChartColor color, IEnumerable<(double X, double Y)> points) =>
        new(name, color, LayerKind.Dots, [[.. points.Select(point => (point.X, point.Y, point.Y))]]);

    /// <summary>Bars from zero, centred on x.</summary>
    public static Layer Bars(string name, ChartColor color, IEnumerable<(double X, double Y)> points, double width = 0.8) =>
        new(name, color, LayerKind.Bars, [[.. points.Select(point => (point.X, point.Y, width))]]);

    public static Layer Marks(string name, ChartColor color, IEnumerable<double> xs) =>
        new(name, color, LayerKind.Marks, [[.. xs.Select(x => (x, 0.0, 0.0))]]);

    public static Layer Level(string name, ChartColor color, double y) => new(name, color, LayerKind.Level, [[(0, y, y)]]);

    public static Layer Shade(string name, ChartColor color, IEnumerable<(double From, double Until)> stretches) =>
        new(name, color, LayerKind.Shade, [[.. stretches.Select(stretch => (stretch.From, stretch.Until, 0.0))]]);

    public Layer Within(double from, double until) => Kind == LayerKind.Level ? this : this with
    {
        Runs = [.. Runs.Select(run =>
            Array.FindAll(run, point => point.X < until && (Kind == LayerKind.Shade ? point.A > from : point.X >= from)))],
    };

    private static List<(double X, double A, double B)[]> Split(
        IEnumerable<(double X, double A, double B)> points, double longestStep)
    {
        (double X, double A, double B)[] all = [.. points];
        List<(double X, double A, double B)[]> runs = [];
        int start = 0;
        for (int i = 1; i <= all.Length; i++)
        {
            if (i == all.Length || Math.Abs(all[i].X - all[i - 1].X) > longestStep)
            {
                runs.Add(all[start..i]);
                start = i;
            }
        }

        return runs;
    }
}
