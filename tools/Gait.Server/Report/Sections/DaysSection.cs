using Gait.Analysis;
using Gait.Analysis.Days;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>A row for each of the chosen days, or for the last fortnight of a long range.</summary>
internal sealed class DaysSection(HomeAnalyses analyses, DateInterval recorded, Func<LocalDate, string>? linkOfDay) : IReportSection
{
    private const int MostDaysListed = 62;
    private const int LatestDays = 14;

    public string Title => "Day by day";

    public void Write(Html html)
    {
        if (recorded.Intersection(html.Dates ?? recorded) is not { } dates)
        {
            html.Paragraph($"The record runs from {InWords(recorded.Start, recorded.End)}, so it holds none of these days.");
            return;
        }

        var figures = new DayFigures(analyses);
        LocalDate[] listed =
            [.. dates.TakeLast(html.Dates is not null && dates.Length <= MostDaysListed ? dates.Length : LatestDays).Reverse()];
        string[] Columns(string? name) => name is null ? ["Walks", "cm/s"] : [$"Walks, {name}", $"cm/s, {name}"];
        string[] Cells(ResidentDay? day) => [Number(day?.Walks), CmS(day?.Speed, 0)];
        html.Table(
            ["Day", .. figures.Residents.SelectMany(person => Columns(person.Name)), "Diary"],
            listed.Select(date => (string[])
            [
                FormattableString.Invariant($"{date:ddd d MMM uuuu}").Replace(' ', '\u00A0'),
                .. figures.Residents.SelectMany(person => Cells(person.Days.GetValueOrDefault(date))),
                figures.Diary(date),
            ]),
            linkOfDay is null ? null : row => linkOfDay(listed[row]));
        if (listed.Length < dates.Length)
        {
            html.Aside($"These are the last {LatestDays} days. Choose a range of up to {MostDaysListed} days to list all of it.");
        }
    }
}
