using Gait.Analysis.Daily;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class RhythmSection(DailyResult result) : IReportSection
{
    private static readonly int[] LabelledPeriods = [30, 14, 7, 5, 4, 3, 2];
    private static readonly int[] LabelledLongPeriods = [730, 365, 180, 90, 60, 45, 30];

    public string Title => "Rhythms from day to day";

    public void Write(Html html)
    {
        if (result.Spectrum.Count > 0)
        {
            string[] periods =
            [
                .. result.Peaks.OrderBy(peak => peak.PeriodDays).Select(peak =>
                    $"about every {peak.Length()}{(peak.Amplitude is null ? "" : $", by {CmS(peak.Amplitude, 0)} cm/s each way")}"),
            ];
            string found = periods.Length == 0
                ? "No weekly or other regular rhythm stands out from chance."
                : $"The speed rises and falls in a regular rhythm, {string.Join("; and ", periods)}.";
            html.Paragraph($"{found} This record is long enough to show cycles of up to {Number(result.LongestCycleDays)} days.");
        }

        if (result.Persistence is { } persistence)
        {
            html.Paragraph(persistence.Words);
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
        html.Figure(new Chart(
            "Strength of each longer cycle, beside a pace that only wanders",
            "length of the cycle, days",
            "power",
            [
                Layer.Line("power", ChartColor.Blue, result.LongSpectrum.Select(point => (-Math.Log(point.PeriodDays), point.Power))),
                Layer.Level("reach of chance", ChartColor.Blue, result.LongChancePower.GetValueOrDefault()),
            ])
        {
            XTicks = [.. LabelledLongPeriods.Where(days => days <= result.LongestCycleDays).Select(days => (-Math.Log(days), Number(days)))],
            YFromZero = true,
        });
        html.Lacks(result.Lacks);
        if (result.DescribeMean() is { } mean)
        {
            html.Aside($"{mean} The rhythms follow Austin et al. 2010, whose own weighted mean is {CmS(result.ProcessMean)} cm/s here; "
                + "it reads low where speeds are skewed.");
        }
    }

    private Layer Correlation(string name, ChartColor color, Func<Lag, double?> value)
    {
        IEnumerable<Lag> known = result.Autocorrelation.Where(lag => lag.LagDays > 0 && value(lag) is not null);
        return Layer.Line(name, color, known.Select(lag => ((double)lag.LagDays, value(lag).GetValueOrDefault())), longestStep: 1);
    }
}
