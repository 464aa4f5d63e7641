using OxyPlot;

namespace Gait.Server.Report.Charts;

/// <summary>Gives a drawing and its legend the same colours.</summary>
internal static class Palette
{
    public static OxyColor Text { get; } = OxyColor.Parse("#566470");

    public static OxyColor Grid { get; } = OxyColor.Parse("#e6eaee");

    public static OxyColor Solid(ChartColor color) => OxyColor.Parse(Hex(color));

    public static OxyColor Pale(ChartColor color) => OxyColor.FromAColor(56, Solid(color));

    public static string StyleSheet() =>
        string.Join('\n', Enum.GetValues<ChartColor>().Select(color => $".{color.ToString().ToLowerInvariant()} {{ --ink: {Hex(color)}; }}"));

    private static string Hex(ChartColor color) => color switch
    {
        ChartColor.Blue => "#1f6699",
        ChartColor.Orange => "#d1600f",
        ChartColor.Green => "#12876a",
        ChartColor.Purple => "#7a3e9d",
        _ => "#8f9ba6",
    };
}
