using Gait.Analysis.Common;
using Gait.Analysis.Visits;
using Gait.Analysis.Walkers;
using Gait.Server.Report.Charts;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>How much company there was, and when.</summary>
/// <param name="household">Gives the visits and the company's walks.</param>
/// <param name="observations">What the rest of the page uses.</param>
internal sealed class CompanySection(Household household, Observations observations) : IReportSection
{
    private const int ListedVisits = 5;
    private const int DaysShownByDay = 120;

    /// <summary>Of all walks. A few odd walks are given to company in any home.</summary>
    private const double LeastShareTold = 0.01;

    public string Title => "Visits and other company";

    public void Write(Html html)
    {
        VisitsResult result = household.Visits;
        if (result.Days == 0 || observations.Dates is not { } dates)
        {
            html.Lacks(result.Lacks);
            return;
        }

        string use = observations.Visits.Count > 0 || result.Visits.All(visit => visit.SeenBy == VisitSign.Line)
            ? "A visitor's walks would count as the resident's, so they are left out of the rest of this report."
            : "The times that the room sensors showed were kept in this report.";
        html.Paragraph(result.Visits.Count == 0
            ? $"No visit was found in {Count(result.Days, "day")}."
            : $"The sensors suggest {Count(result.Visits.Count, "visit")} in {Count(result.Days, "day")}, "
                + $"{Number(result.Hours, 1)} hours in all. {use}");
        double walks = household.Company.Sum(day => day.Walks);
        if (walks >= Math.Max(1, LeastShareTold * household.ResidentWeights.Count))
        {
            html.Paragraph($"About {Number(walks)} of {Count(household.ResidentWeights.Count, "walk")} were probably made by a visitor, "
                + "a pet or a robot, and do not count.");
            html.Figure(Bars(dates, "Company's walks", "walks", day => day.Walks));
        }

        foreach (HouseholdChange change in household.Changes.Where(change => change.Resident is null).TakeLast(ListedVisits).Reverse())
        {
            html.Paragraph($"From {InWords(change.Onset)}: {change.Summary}");
        }

        if (result.Visits.Count > 0)
        {
            html.Figure(Bars(dates, "Hours of visits", "hours", day => day.Hours));
            html.Table(
                ["Latest visits", "From", "Minutes"],
                result.Visits.TakeLast(ListedVisits).Reverse().Select(visit =>
                    new[] { $"{visit.From:ddd} {InWords(visit.From.Date)}", $"{visit.From:HH:mm}", Number(visit.Minutes) }));
        }

        if (result.Rhythm.Count > 0)
        {
            html.Figure(UsualWeek(result.Rhythm));
        }

        html.Aside("A visit shows as a burst of passes at another speed"
            + (result.Rhythm.Count > 0 ? ", or as movement in two rooms at once (after Nait Aicha and others, 2015). " : ". ")
            + "Company that sits still with the resident is missed, so this is no measure of social contact.");
    }

    private static Chart UsualWeek(IReadOnlyList<RhythmHour> rhythm)
    {
        var alone = rhythm.Where(hour => hour.FiringsAlone is not null)
            .Select(hour => ((24 * ((int)hour.Day - 1)) + hour.Hour + 0.5, hour.FiringsAlone ?? 0));
        return new Chart("The usual week, without company", "", "firings an hour", [Layer.Line("activity", ChartColor.Blue, alone, 1)])
        {
            XTicks = [.. Enumerable.Range(1, 7).Select(day => ((24.0 * day) - 12, $"{(IsoDayOfWeek)day}"[..3]))],
            YFromZero = true,
        };
    }

    // Weeks are counted back from the last day, so that the latest bar is a whole one.
    private Chart Bars(DateInterval dates, string title, string unit, Func<CompanyDay, double> amount)
    {
        (int days, string block) = dates.Length > DaysShownByDay ? (7, "week") : (1, "day");
        (double first, double last) = (Chart.X(dates.Start), Chart.X(dates.End));
        IEnumerable<(double, double)> sums = household.Company
            .GroupBy(day => Math.Floor((last - Chart.X(day.Date)) / days))
            .Select(same => (Math.Max(first, last - (same.Key * days) - ((days - 1) / 2.0)), same.Sum(amount)));

        // The two empty bars stretch the axis over the whole recording.
        Layer bars = Layer.Bars("company", ChartColor.Orange, [(first, 0), .. sums, (last, 0)], 0.8 * days);
        return new Chart($"{title} in each {block}", null, unit, [bars]) { YFromZero = true };
    }
}
