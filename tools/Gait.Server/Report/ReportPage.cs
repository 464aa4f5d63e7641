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

/// <summary>
/// The report, in three parts: the summary, the course of the days, and the papers' other methods. Saved, they are one HTML file with
/// no script, that loads nothing. Served, the first two are a home's page, and need no firing; the third has a page of its own.
/// </summary>
internal sealed class ReportPage(HomeAnalyses analyses)
{
    /// <summary>When the report is made. With it, the page says so when the last walk is long past.</summary>
    public long? MadeUtcMs { get; init; }

    /// <summary>Marks the page as that of a simulated resident.</summary>
    public bool Simulated { get; init; }

    /// <summary>Timed walks beside the diary's, each with its speed in m/s.</summary>
    public IReadOnlyList<(long UtcMs, double Speed)> TimedWalks { get; init; } = [];

    /// <summary>What the gateway and the collector show when the report is made.</summary>
    public IReadOnlyList<Condition> Live { get; init; } = [];

    /// <summary>The first and last day of the charts and lists. An end that is not given is the record's.</summary>
    public (LocalDate? First, LocalDate? Last) Dates { get; init; }

    /// <summary>The address of one day's page; null for a saved report.</summary>
    public Func<LocalDate, string>? LinkOfDay { get; init; }

    /// <summary>The chosen days; null when the whole record is shown.</summary>
    public DateInterval? Chosen => Dates switch
    {
        ({ } first, { } last) => new DateInterval(first, last),
        ({ } first, null) => new DateInterval(first, LocalDate.Max(first, Recorded?.End ?? first)),
        (null, { } last) => new DateInterval(LocalDate.Min(Recorded?.Start ?? last, last), last),
        _ => null,
    };

    /// <summary>From the first record to the last, or to the present where a gateway should be sending; null without any.</summary>
    public DateInterval? Recorded =>
        Observations.Dates is { } dates ? new DateInterval(dates.Start, LocalDate.Max(dates.End, analyses.Changes.AsOf)) : null;

    private Observations Observations => analyses.Observations;

    private LocalDate? MadeOn => MadeUtcMs is { } utcMs ? Observations.Calendar.DateOf(utcMs) : null;

    private (long UtcMs, double Speed)[] AllTimedWalks =>
    [
        .. TimedWalks,
        .. Observations.Diary.Where(entry => entry.IsTimedWalk)
            .Select(entry => (Observations.Calendar.UtcMsOf(entry.From + LocalTime.Noon), entry.Value.GetValueOrDefault())),
    ];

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
        {Write(WriteAll)}</main>
        </body>
        </html>

        """;

    /// <summary>The heading, the verdict and the current speed, for a page that has <see cref="Styles"/>.</summary>
    public string Summary() => Write(html => WriteSummary(html, withRooms: false));

    /// <summary>The charts and lists of the chosen days.</summary>
    public string Course() => Write(WriteCourse);

    public string Methods() => Write(html =>
    {
        html.Element("div", "tiles", () => Tile.FromRooms(analyses).ToList().ForEach(tile => tile.Write(html)));
        WriteMethods(html);
    });

    private string Write(Action<Html> part)
    {
        var html = new Html { Dates = Chosen };
        part(html);
        html.SharedNote();
        return html.ToString();
    }

    private void WriteAll(Html html)
    {
        WriteSummary(html, withRooms: true);
        WriteCourse(html);
        html.Element("div", "methods", () =>
        {
            html.Checkbox("Print the rest too. A printout otherwise ends here.");
            WriteMethods(html);
        });
    }

    private void WriteSummary(Html html, bool withRooms)
    {
        html.Element("header", null, () => WriteHeader(html));
        html.Element("section", "summary", () => new Opening(analyses, MadeOn, withRooms).Write(html));
    }

    private void WriteCourse(Html html)
    {
        if (Chosen is { Length: 1 } day)
        {
            html.Section(new DayWalksSection(analyses, day.Start));
        }
        else
        {
            Array.ForEach(EachResident(SpeedSections), html.Section);
            html.Section(new ScoresSection(Observations.Diary, Recorded));
        }

        html.Section(new DiarySection(Observations.Diary));
        if (Chosen is not { Length: 1 } && Recorded is { } recorded)
        {
            html.Element("div", "on-screen", () =>
            {
                Array.ForEach(
                    EachResident((_, person) => [new HistogramSection(analyses.ObservationsOf(person), person.Name)]), html.Section);
                html.Section(new DaysSection(analyses, recorded, LinkOfDay));
            });
        }

        html.Section(new FaultsSection(analyses, Live));
    }

    private IReportSection[] SpeedSections(ResidentChanges changes, HomeResident person) =>
        [new TrendSection(analyses, changes, person, AllTimedWalks), new ChangesSection(analyses.Changes, changes, Observations.Diary)];

    private void WriteMethods(Html html)
    {
        IReportSection[] sections =
        [
            .. AllTimedWalks.Length > 0 ? [new TimedWalksSection(analyses, AllTimedWalks)] : Array.Empty<IReportSection>(),
            .. EachResident((_, person) =>
                [new PercentilesSection(analyses.ObservationsOf(person), person.Name), new TimeOfDaySection(analyses.ObservationsOf(person), person.Name)]),
            new RhythmSection(analyses.Daily),
            new TransitionsSection(analyses.Transitions, analyses.Daily),
            new TrajectoriesSection(analyses.Trajectories),
            new CompanySection(analyses.Household, Observations),
            new ResidentsSection(analyses.Residents, analyses.Household),
            new QualitySection(analyses),
        ];
        Array.ForEach(sections, html.Section);
    }

    private IReportSection[] EachResident(Func<ResidentChanges, HomeResident, IReportSection[]> sections) =>
        [.. analyses.Changes.Everyone.Zip(analyses.Household.Residents, sections).SelectMany(own => own)];

    private void WriteHeader(Html html)
    {
        html.Element("h1", null, $"Walking speed at home: {Observations.Home.Name}");
        string?[] facts =
        [
            Simulated ? "A simulated resident" : null,
            Observations.Dates is { } dates ? $"{Wording.InWords(dates.Start)} to {Wording.InWords(dates.End)}" : "No data",
            Chosen is { } chosen ? $"the charts show {Wording.InWords(chosen.Start, chosen.End)}" : null,
            $"times in {Observations.Home.Zone.Id}",
            MadeOn is { } date ? $"made on {Wording.InWords(date)}" : null,
        ];
        html.Aside(string.Join(" · ", facts.OfType<string>()));
    }
}
