using Gait.Analysis.Residents;
using Gait.Analysis.Walkers;
using Gait.Server.Report.Charts;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class ResidentsSection(ResidentsResult result, Household household) : IReportSection
{
    private const int ResidentsInChart = 3;

    public string Title => "Who was walking";

    public void Write(Html html)
    {
        if (household.Doubt is { } doubt)
        {
            html.Notice($"From {InWords(doubt.Since)} this report may mix different walkers, since {doubt.Reason}. "
                + "Give \"residents\" in the home file if you know how many people live here.");
        }

        foreach (HouseholdChange change in household.Changes.Where(change => change.Resident is not null).Reverse())
        {
            html.Paragraph($"From {InWords(change.Onset)}: {change.Summary}");
        }

        if (result.Residents.Count == 0 && result.Periods is [.., var period])
        {
            html.Paragraph($"The walks are taken as one resident's. Two cannot be told apart by speed: {period.WhyNot}.");
            return;
        }

        if (result.Residents.Count > 0)
        {
            html.Paragraph(result.Method == AttributionMethod.Tags
                ? $"The residents' tags tell their walks apart. {Number(result.Unattributed)} of {Count(result.Walks.Count, "walk")} "
                    + "matched no tag, as when it is taken off or a visitor walks."
                : "The walks fall into a slower and a faster group, which are taken as two residents. If one person lives here and "
                    + "has two ways of walking, such as with and without a frame, set \"residents\" to 1 in the home file.");
            html.Table(
                ["Resident", "Seven days to", "Slow", "Typical cm/s", "Fast"],
                from resident in result.Residents
                from day in resident.Days.TakeLast(1)
                select new[] { resident.Name, InWords(day.Date), CmS(day.P20, 0), CmS(day.P50, 0), CmS(day.P80, 0) });
            foreach (ResidentSpeeds[] residents in result.Residents.Chunk(ResidentsInChart))
            {
                html.Figure(Chart.OfSpeeds("Each resident's speed, over seven days at a time", [.. residents.SelectMany(Layers)]));
            }

            html.Aside("One walk in five is slower than \"slow\", and one in five faster than \"fast\"."
                + (result.Method == AttributionMethod.Tags ? " Method: Pavel and others, 2007." : ""));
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
