using Gait.Analysis.Common;
using Gait.Analysis.Visits;
using Gait.Server.Report.Charts;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <param name="result">The visits found.</param>
/// <param name="observations">What the rest of the page uses.</param>
internal sealed class VisitsSection(VisitsResult result, Observations observations) : IReportSection
{
    private const int ListedVisits = 5;
    private const int DaysShownByDay = 200;

    public string Title => "Visits";

    public void Write(Html html)
    {
        html.Lacks(result.Lacks);
        if (result.Days == 0 || observations.Dates is not { } dates)
        {
            return;
        }

        if (result.Visits.Count == 0)
        {
            html.Paragraph($"No visit was found in {Count(result.Days, "day")}.");
        }
        else
        {
            string use =
                observations.Visits.Count > 0 ? "are left out of the rest of this report" : "were kept in this report, on request";
            html.Paragraph($"The sensors suggest {Count(result.Visits.Count, "visit")} in {Count(result.Days, "day")}, "
                + $"{Number(result.Hours, 1)} hours in all. A visitor's walks would count as the resident's, so these times {use}.");
            html.Figure(HoursChart(dates));
            html.Table(
                ["Latest visits", "From", "Minutes"],
                result.Visits.TakeLast(ListedVisits).Reverse().Select(visit =>
                    new[] { $"{visit.From:ddd} {InWords(visit.From.Date)}", $"{visit.From:HH:mm}", Number(visit.Minutes) }));
        }

        var alone = result.Rhythm.Where(hour => hour.FiringsAlone is not null).Select(hour => (X(hour), hour.FiringsAlone ?? 0));
        html.Figure(new Chart("The usual week, without company", "", "firings an hour", [Layer.Line("activity", ChartColor.Blue, alone, 1)])
        {
            XTicks = [.. Enumerable.Range(1, 7).Select(day => ((24.0 * day) - 12, $"{(IsoDayOfWeek)day}"[..3]))],
            YFromZero = true,
        });
        html.Aside("A visit shows as movement in two rooms at once. Company that sits still with the resident is missed, so this is "
            + "no measure of social contact. Method: Nait Aicha and others, 2015.");
    }

    private static double X(RhythmHour hour) => (24 * ((int)hour.Day - 1)) + hour.Hour + 0.5;

    private Chart HoursChart(DateInterval dates)
    {
        (int days, string block) = dates.Length > DaysShownByDay ? (7, "week") : (1, "day");
        double first = Chart.X(dates.Start);
        IEnumerable<(double, double)> hours = result.Visits
            .GroupBy(visit => Math.Floor((Chart.X(visit.From.Date) - first) / days))
            .Select(same => (first + (same.Key * days) + ((days - 1) / 2.0), same.Sum(visit => visit.Minutes) / 60));

        // The two empty bars stretch the axis over the whole recording.
        Layer bars = Layer.Bars("with company", ChartColor.Orange, [(first, 0), .. hours, (Chart.X(dates.End), 0)], 0.8 * days);
        return new Chart($"Hours of visits in each {block}", null, "hours", [bars]) { YFromZero = true };
    }
}
