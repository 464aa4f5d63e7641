using Gait.Analysis.Daily;
using Gait.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Report.Sections;

internal sealed class RhythmSection(DailyResult result) : IReportSection
{
    private static readonly int[] LabelledPeriods = [30, 14, 7, 5, 4, 3, 2];

    public string Title => "Rhythms from day to day";

    public void Write(Html html)
    {
        if (result.Spectrum.Count > 0)
        {
            string[] periods = [.. result.Peaks.Select(peak => Number(peak.PeriodDays, 1))];
            html.Paragraph(periods.Length == 0
                ? "No weekly or other regular rhythm stands out from chance."
                : $"The speed rises and falls in a regular rhythm, about every {List(periods)} days.");
        }

        html.Figure(new Chart(
            "How alike two days are, by the time between them (autocorrelation; 0 is unrelated)",
            "days apart",
            "correlation",
            [
                Correlation("unweighted", ChartColor.Grey, lag => lag.Unweighted),
                Correlation("weighted by each day's precision", ChartColor.Blue, lag => lag.Weighted),
            ])
        {
            LeastYRange = 1,
        });
        html.Figure(new Chart(
            "Strength of each rhythm (spectrum; a rise at the far left is slow drift)",
            "length of the cycle, days",
            "power",
            [
                Layer.Line("unweighted", ChartColor.Grey, result.Spectrum.Select(point => (point.CyclesPerDay, point.UnweightedPower))),
                Layer.Level("reach of chance, unweighted", ChartColor.Grey, result.UnweightedChancePower.GetValueOrDefault()),
                Layer.Line("weighted", ChartColor.Blue, result.Spectrum.Select(point => (point.CyclesPerDay, point.Power))),
                Layer.Level("reach of chance, weighted", ChartColor.Blue, result.ChancePower.GetValueOrDefault()),
            ])
        {
            XTicks = [.. LabelledPeriods.Select(days => (1.0 / days, Number(days)))],
            YFromZero = true,
        });
        html.Lacks(result.Lacks);
        if (result.ProcessMean is not null)
        {
            html.Aside($"Weighted mean of all days: {CmS(result.ProcessMean)} cm/s. Method: Austin et al. 2010.");
        }
    }

    private Layer Correlation(string name, ChartColor color, Func<Lag, double?> value)
    {
        IEnumerable<Lag> known = result.Autocorrelation.Where(lag => lag.LagDays > 0 && value(lag) is not null);
        return Layer.Line(name, color, known.Select(lag => ((double)lag.LagDays, value(lag).GetValueOrDefault())), longestStep: 1);
    }
}
