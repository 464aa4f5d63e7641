using OxyPlot.Axes;

namespace Gait.Server.Report.Charts;

/// <summary>An axis whose ticks are given.</summary>
internal sealed class LabelledAxis(IReadOnlyList<(double X, string Label)> ticks) : LinearAxis
{
    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        majorLabelValues = majorTickValues = [.. ticks.Select(tick => tick.X).Where(x => x >= Minimum && x <= Maximum)];
        minorTickValues = [];
    }

    protected override string FormatValueOverride(double x) => ticks.FirstOrDefault(tick => tick.X == x).Label ?? "";
}
