using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Server.Report.Charts;
using MathNet.Numerics.Statistics;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>The histogram of a resident's speeds in the chosen days, after Austin and others, 2010.</summary>
internal sealed class HistogramSection(Observations observations, string? resident) : IReportSection
{
    private const double BinCmS = 5;

    public string Title => Story.Titled("The spread of speeds", resident);

    public void Write(Html html)
    {
        IReadOnlyList<MeasuredWalk> all = observations.Measured;
        int[] chosen = [.. Enumerable.Range(0, all.Count).Where(i => html.Dates?.Contains(all[i].Walk.Date) != false)];
        if (chosen is not [.., var last])
        {
            return;
        }

        // Two scales would look like two ways of walking.
        int[] alike = Array.FindAll(chosen, i => all[i].Scale == all[last].Scale);
        var walks = new ListView<UsableWalk>(alike.Length, i => all[alike[i]].Walk);
        double medianCmS = 100 * walks.Select(walk => walk.Speed).Median();
        var bins = walks.CountBy(walk => Math.Floor(100 * walk.Speed / BinCmS)).Select(bin => ((bin.Key + 0.5) * BinCmS, (double)bin.Value));
        Layer[] layers =
        [
            Layer.Bars($"walks in each {BinCmS} cm/s", ChartColor.Blue, bins, 0.9 * BinCmS),
            Layer.Marks($"median, {Number(medianCmS)} cm/s", ChartColor.Orange, [medianCmS]),
        ];
        string title = $"{Count(walks.Count, "walk")}, {InWords(walks[0].Date, walks[^1].Date)}"
            + (walks.Count < chosen.Length ? ", since the line last changed" : "");
        html.Figure(new Chart(title, "cm/s", "walks", layers) { YFromZero = true });
        html.Aside("Two humps can mean two walkers, two ways of walking, or a change within these days.");
    }
}
