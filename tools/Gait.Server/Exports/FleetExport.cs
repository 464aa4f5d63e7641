using System.Text.Json;
using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Daily;
using Gait.Analysis.Episodes;
using Gait.Data.Exporting;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Server.Watching;
using LocalDate = NodaTime.LocalDate;

namespace Gait.Server.Exports;

/// <summary>The exports that cover every home, retired ones too. Homes are analysed afresh, one at a time.</summary>
internal sealed class FleetExport(Database database, Action<string> warn)
{
    private const int Places = 4;

    private static readonly string[] CohortColumns =
    [
        "home", "timezone", "home_file", "retired", "first_date", "last_date", "days", "walks", "walks_per_day", "calibrated",
        "speed_m_s", "speed_low_m_s", "speed_high_m_s", "change_m_s", "change_low_m_s", "change_high_m_s",
        "slope_m_s_per_year", "slope_low_m_s_per_year", "slope_high_m_s_per_year",
        "slowings", "first_slowing", "fewer_walks", "more_variable", "equipment_events", "resident", "residents", "verdict", "doubt",
    ];

    /// <summary>The first and last local date, both included. A missing end is open.</summary>
    public (LocalDate? First, LocalDate? Last) Dates { get; init; }

    public bool KeepFlagged { get; init; }

    public bool KeepVisits { get; init; }

    /// <summary>The one home to write, in place of all.</summary>
    public Home? Only { get; init; }

    public CancellationToken Cancel { get; init; }

    /// <summary>One row for each resident. Returns how many were written.</summary>
    public long WriteCohort(ExportFormat format, TextWriter output) => IsFhir(format)
        ? throw new BadInputException("The cohort has no FHIR form. Use --format csv or jsonl.")
        : Write(format, output, CohortColumns, Homes().SelectMany(home => CohortRows(home.Known, home.Home)));

    /// <summary>One row for each home and day. Returns how many were written.</summary>
    public long WriteDaily(ExportFormat format, TextWriter output)
    {
        IEnumerable<(Home Home, DayMean Day)> days = Homes().SelectMany(home => DaysOf(home.Home).Select(day => (home.Home, day)));
        if (!IsFhir(format))
        {
            return Write(format, output, [.. ExportTable.DayColumns, "calibrated", "setup"], days.Select(row =>
                (object?[])[.. ExportTable.DayRow(row.Home.Name, row.Day), Flag(row.Day.Calibrated), (long?)row.Day.Setup]));
        }

        long written = 0;
        long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        FhirExport.Write(
            Counted(days, () => written++).Select(row => FhirEntry.Of(new FhirObservations(row.Home, nowMs).Of(row.Day))),
            output,
            asBatch: format == ExportFormat.FhirBatch);
        return written;
    }

    private static bool IsFhir(ExportFormat format) => format is ExportFormat.Fhir or ExportFormat.FhirBatch;

    private static long Write(ExportFormat format, TextWriter output, string[] columns, IEnumerable<object?[]> rows)
    {
        long written = 0;
        var table = new ExportTable(columns, Counted(rows, () => written++));
        if (format == ExportFormat.Csv)
        {
            CsvExport.Write(table, output);
        }
        else
        {
            JsonLinesExport.Write(table, output);
        }

        return written;
    }

    private static IEnumerable<T> Counted<T>(IEnumerable<T> items, Action count)
    {
        foreach (T item in items)
        {
            count();
            yield return item;
        }
    }

    private static long? Flag(bool? value) => value switch { null => null, true => 1, false => 0 };

    private static decimal? Round(double? value, int places = Places) => value is { } known ? Math.Round((decimal)known, places) : null;

    private static string? Iso(LocalDate? date) => date is { } known ? Wording.Iso(known) : null;

    private static object?[] WithInterval(double? value, SpeedInterval? interval) =>
        [Round(value), Round(interval?.Low), Round(interval?.High)];

    /// <summary>The homes to write, each with what the database lists of it.</summary>
    public IEnumerable<(KnownHome? Known, Home Home)> Homes()
    {
        List<KnownHome> known = database.ListHomes();
        if (Only is not null)
        {
            return [(known.Find(home => home.Home == Only.Name), Only)];
        }

        if (known.Where(home => home.FileStored is null).Select(home => home.Home).ToList() is [var first, ..] bare)
        {
            warn($"{bare.Count} home(s), such as {first}, have no stored home file, so their days are those of UTC and their visits "
                + "are not left out. `gait home add` stores one.");
        }

        return known.Select(home =>
        {
            Cancel.ThrowIfCancellationRequested();
            return ((KnownHome?)home, database.HomeOrStandIn(home.Home));
        });
    }

    private IEnumerable<DayMean> DaysOf(Home home) => new DailyExport(KeepFlagged, KeepVisits, text => warn($"{home.Name}: {text}"))
        .Days(database.History(home, Period.All), database.CountUndatedWalks(home.Name), Period.OfDates(home, Dates.First, Dates.Last));

    private IEnumerable<object?[]> CohortRows(KnownHome? known, Home home)
    {
        HomeAnalyses analyses = database.Analyses(home, Period.OfDates(home, Dates.First, Dates.Last), KeepFlagged, KeepVisits);
        return analyses.Changes.Everyone.Select(resident => CohortRow(known, home, analyses, resident));
    }

    private static object?[] CohortRow(KnownHome? known, Home home, HomeAnalyses analyses, ResidentChanges changes)
    {
        var figures = HomeFigures.Of(analyses, changes);
        Episode[] slowings = [.. changes.Episodes.Where(episode => episode is { IsSlowing: true, Confirmed: true })];

        // A home too new to be searched for changes has no count of them, which is not a count of 0.
        long? Found(int count) => changes.Noise is null ? null : count;
        return
        [
            home.Name, home.Zone.Id, Flag(known?.FileStored is not null), Iso(known?.Retired?.InZone(home.Zone).Date),
            Iso(figures.FirstDay), Iso(figures.LastDay), (long)figures.DaysWithWalks, (long)figures.Walks,
            Round(figures.WalksPerDay, places: 1), Flag(figures.Calibrated),
            .. WithInterval(figures.Speed, figures.SpeedInterval),
            .. WithInterval(figures.Overall?.Size, figures.Overall?.Interval),
            .. WithInterval(figures.SlopePerYear?.Size, figures.SlopePerYear?.Interval),
            Found(slowings.Length), Iso(slowings.Min(episode => episode.Detected)),
            Found(changes.FewerWalks.Count(change => change.Holds)), Found(changes.MoreVariable.Count(change => change.Holds)),
            (long)analyses.Changes.Equipment.Count,
            figures.Resident, (long)figures.Residents, JsonNamingPolicy.KebabCaseLower.ConvertName(changes.Verdict.Kind.ToString()),
                figures.Doubt,
        ];
    }
}
