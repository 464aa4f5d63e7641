using Gait.Analysis.Residents;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class ResidentsSection(ResidentsResult result) : IReportSection
{
    private const int ResidentsInChart = 3;

    public string Title => "Who was walking";

    public void Write(Html html)
    {
        if (result.Residents.Count == 0 && result.Periods.Count > 0)
        {
            html.Paragraph($"No tags were given, and two residents cannot be told apart by speed: {result.Periods[^1].WhyNot}. "
                + "If two people live here, this report mixes their walks.");
            return;
        }

        if (result.Residents.Count > 0)
        {
            html.Paragraph(result.Method == AttributionMethod.Tags
                ? $"The residents' tags tell their walks apart. {Number(result.Unattributed)} of {Count(result.Walks.Count, "walk")} "
                    + "matched no tag, as when it is taken off or a visitor walks."
                : "The walks fall into a slower and a faster group. They may be two people, or one person with two ways of walking, "
                    + "such as with and without a frame.");
            html.Table(
                ["Resident", "Seven days to", "Slow", "Typical cm/s", "Fast"],
                from resident in result.Residents
                from day in resident.Days.TakeLast(1)
                select new[] { resident.Name, InWords(day.Date), CmS(day.P20, 0), CmS(day.P50, 0), CmS(day.P80, 0) });
            foreach (ResidentSpeeds[] residents in result.Residents.Chunk(ResidentsInChart))
            {
                html.Figure(Chart.OfSpeeds("Each resident's speed, over seven days at a time", [.. residents.SelectMany(Layers)]));
            }

            html.Aside("One walk in five is slower than \"slow\", and one in five faster than \"fast\". "
                + "Method: Pavel and others, 2007.");
        }

        html.Lacks(result.Lacks);
    }

    private static Layer[] Layers(ResidentSpeeds resident, int index)
    {
        const int LongestStepDays = 2;
        var band = resident.Days.Select(day => (Chart.X(day.Date), day.P20 * 100, day.P80 * 100));
        var median = resident.Days.Select(day => (Chart.X(day.Date), day.P50 * 100));
        return
        [
            Layer.Band($"{resident.Name}: slow to fast", (ChartColor)index, band, LongestStepDays),
            Layer.Line($"{resident.Name}: typical", (ChartColor)index, median, LongestStepDays),
        ];
    }
}
