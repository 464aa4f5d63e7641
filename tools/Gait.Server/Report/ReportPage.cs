using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Walkers;
using Gait.Model;
using Gait.Model.Conditions;
using Gait.Server.Report.Charts;
using Gait.Server.Report.Sections;
using NodaTime;

namespace Gait.Server.Report;

/// <summary>The report: one HTML file with no script, that loads nothing.</summary>
internal sealed class ReportPage(HomeAnalyses analyses)
{
    /// <summary>When the report is made. With it, the page says so when the last walk is long past.</summary>
    public long? MadeUtcMs { get; init; }

    /// <summary>Marks the page as that of a simulated resident.</summary>
    public bool Simulated { get; init; }

    /// <summary>A therapist's timed walks, each with its speed in m/s.</summary>
    public IReadOnlyList<(long UtcMs, double Speed)> TimedWalks { get; init; } = [];

    /// <summary>What the gateway and the collector show when the report is made.</summary>
    public IReadOnlyList<Condition> Live { get; init; } = [];

    private Observations Observations => analyses.Observations;

    private LocalDate? MadeOn => MadeUtcMs is { } utcMs ? Observations.Calendar.DateOf(utcMs) : null;

    public static string Styles()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd() + Palette.StyleSheet();
    }

    public void Save(string path) => PrivateFile.Replace(path, file => file.Write(ToHtml()));

    public string ToHtml() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        <title>Walking speed: {Html.Escape(Observations.Home.Name)}</title>
        <style>
        {Styles()}
        </style>
        </head>
        <body>
        <main>
        {Body()}</main>
        </body>
        </html>

        """;

    /// <summary>The report alone, for a page that has <see cref="Styles"/>.</summary>
    public string Body()
    {
        var faults = new FaultsSection(analyses, Live);
        IReportSection[] sections =
        [
            .. EachResident((changes, person) => [new TrendSection(analyses.Changes, changes, person), new ChangesSection(analyses.Changes, changes)]),
            .. TimedWalks.Count > 0 ? [new TimedWalksSection(analyses, TimedWalks)] : Array.Empty<IReportSection>(),
            .. EachResident((_, person) =>
                [new PercentilesSection(analyses.ObservationsOf(person), person.Name), new TimeOfDaySection(analyses.ObservationsOf(person), person.Name)]),
            new RhythmSection(analyses.Daily),
            new TransitionsSection(analyses.Transitions, analyses.Daily),
            new TrajectoriesSection(analyses.Trajectories),
            new CompanySection(analyses.Household, Observations),
            new ResidentsSection(analyses.Residents, analyses.Household),
            .. faults.Faults.Length > 0 ? [faults] : Array.Empty<IReportSection>(),
            new QualitySection(analyses),
        ];

        var html = new Html();
        html.Element("header", null, () => WriteHeader(html));
        html.Element("section", "summary", () => new Opening(analyses, MadeOn).Write(html));
        Array.ForEach(sections, html.Section);
        html.SharedNote();
        return html.ToString();
    }

    private IEnumerable<IReportSection> EachResident(Func<ResidentChanges, HomeResident, IReportSection[]> sections) =>
        analyses.Changes.Everyone.Zip(analyses.Household.Residents, sections).SelectMany(own => own);

    private void WriteHeader(Html html)
    {
        html.Element("h1", null, $"Walking speed at home: {Observations.Home.Name}");
        string?[] facts =
        [
            Simulated ? "A simulated resident" : null,
            Observations.Dates is { } dates ? $"{Wording.InWords(dates.Start)} to {Wording.InWords(dates.End)}" : "No data",
            $"times in {Observations.Home.Zone.Id}",
            MadeOn is { } date ? $"made on {Wording.InWords(date)}" : null,
        ];
        html.Aside(string.Join(" · ", facts.OfType<string>()));
    }
}
