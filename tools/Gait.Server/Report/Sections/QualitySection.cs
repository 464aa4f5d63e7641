using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Model.Records;
using Gait.Server.Report.Charts;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class QualitySection(HomeAnalyses analyses) : IReportSection
{
    public string Title => "Data quality";

    private Observations Observations => analyses.Observations;

    public void Write(Html html)
    {
        if (Observations.Dates is not { } dates)
        {
            html.Lacks([$"No dated walk or firing is stored for this home. {Observations.LeftOut.Describe()}"]);
            return;
        }

        html.Paragraph($"Usable walks were measured on {Number(analyses.Daily.Days.Count)} of {Count(dates.Length, "day")}. "
            + Observations.LeftOut.Describe());
        if (Observations.Walks is [.., var last] && !last.IsCalibrated)
        {
            html.Notice(
                "The sensor line is not calibrated. Changes still show, but all speeds may be somewhat too high or too low.");
        }

        Layer[] layers =
        [
            Layer.Bars("walks", ChartColor.Blue, analyses.Daily.Days.Select(day => (Chart.X(day.Date), (double)day.N))),
            Shade("no movement", ChartColor.Grey, new TimeRanges(analyses.Changes.Absences.Select(absence => absence.Range))),
            Shade("left out by the diary", ChartColor.Orange, Observations.Listed),
        ];
        html.Figure(new Chart("Usable walks each day", null, "walks", layers) { YFromZero = true });
        html.Table(["Data", "Count"], Counts());
        html.Table(
            ["Equipment", "Date"],
            Observations.Line.Events.Select(happening => new[] { happening.Describe(), InWords(happening.Date) }));
        html.Table(["Sensors not heard in the last week", "Last heard"], SilentSensors(dates.End));
        if (Observations.Home.Line is not null)
        {
            html.Paragraph("The line times whatever passes under it first. A pet that runs ahead of the person gives its own speed, "
                + "and nothing in the data shows it. If a pet has come or gone, a change in speed may be the pet's.");
        }
    }

    private Layer Shade(string name, ChartColor color, TimeRanges ranges) =>
        Layer.Shade(name, color, ranges.Select(range => (XOf(range.FromUtcMs), XOf(range.UntilUtcMs))));

    private double XOf(long utcMs) => Chart.X(Observations.Calendar.TimeOf(utcMs));

    private string[][] Counts() =>
    [
        ["Walks stored", Number(Observations.History.Walks.Count + Observations.LeftOut.UndatedWalks)],
        ["Walks used", Number(Observations.Walks.Count)],
        ["Of those, missed by one of the sensors", Used(walk => walk.AtMs.Contains(null))],
        ["Of those, repaired after a radio collision", Used(walk => walk.Flags.HasFlag(WalkFlag.Repaired))],
        ["Of those, with a stop, and measured without it", Number(Observations.Line.Walks.Count(walk => walk.HadStop))],
        ["Sensor firings stored", Number(Observations.History.Firings.Count)],
    ];

    private string Used(Func<Walk, bool> test) => Number(Observations.Walks.Count(walk => test(walk.Source)));

    private string DateOf(long utcMs) => InWords(Observations.Calendar.DateOf(utcMs));

    private IEnumerable<string[]> SilentSensors(LocalDate lastDay)
    {
        var lastHeard = Observations.SensorsHeard.ToDictionary(sensor => sensor.Id, sensor => sensor.LastUtcMs);

        // A home whose walks were imported has no firings, which says nothing of its sensors.
        long weekUtcMs = Observations.Calendar.StartUtcMs(lastDay.PlusDays(-6));
        return Observations.Home.Sensors
            .Where(sensor => lastHeard.Count > 0 && lastHeard.GetValueOrDefault(sensor.Id, long.MinValue) < weekUtcMs)
            .Select(sensor => new[] { sensor.Id, lastHeard.TryGetValue(sensor.Id, out long utcMs) ? DateOf(utcMs) : "never" });
    }
}
