using System.CommandLine;
using Gait.Analysis.Daily;
using Gait.Cli.Analysis;
using Gait.Data.Exporting;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Tags;
using Gait.Server.Exports;
using Gait.Server.Watching;
using NodaTime;
using Period = Gait.Data.Storage.Period;

namespace Gait.Cli.Backend;

internal sealed class ExportCommand(Terminal terminal)
{
    private const string Cohort = "cohort";
    private const string Study = "study";

    private readonly Argument<string> _kind = new Argument<string>("what")
    {
        Description = "What to write. Without a home, study, daily and cohort cover all homes.",
    }.AcceptOnlyFromAmong(Study, "walks", "firings", "daily", "residents", Cohort);

    private readonly Option<string> _format =
        new Option<string>("--format") { Description = "The format. A FHIR server can load fhir-batch.", DefaultValueFactory = _ => "csv" }
            .AcceptOnlyFromAmong("csv", "jsonl", "fhir", "fhir-batch");

    private readonly HomeChoice _home = new();
    private readonly TagOptions _tags = new();
    private readonly StudyExport _study = new(terminal);
    private readonly Option<string> _db = CommonOptions.Database();
    private readonly DateOptions _dates = new();
    private readonly Option<string> _file =
        new("--out") { Description = "Write this file in place of standard output. For study, the folder.", HelpName = "PATH" };
    private readonly Option<bool> _keepFlagged = new("--keep-flagged") { Description = "Means: also use doubtful walks." };
    private readonly Option<bool> _keepVisits = new("--keep-visits") { Description = "Means: also use walks during visits." };

    public static Command Create(Terminal terminal)
    {
        var export = new ExportCommand(terminal);
        var command = new Command("export", "Write a whole study as a data package, or records as CSV, JSON Lines or FHIR R4.")
        {
            export._kind, export._home.Config, export._home.Name, export._db, export._format, export._dates.From, export._dates.To,
            export._file,
            export._keepFlagged, export._keepVisits, export._study.Pseudonyms, export._study.NoRoomSpeed,
        };
        foreach (Option option in export._tags.All)
        {
            command.Options.Add(option);
        }

        command.SetAction((parsed, cancel) => Task.Run(() => export.Run(parsed, cancel), cancel));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancel)
    {
        string what = parsed.GetRequiredValue(_kind);
        bool allHomes = what is Study or Cohort or "daily" && !_home.IsGiven(parsed);
        Home? fromFile = allHomes ? null : _home.FromFile(parsed);
        (LocalDate?, LocalDate?) dates = _dates.Dates(parsed);
        if (what != "residents" && _tags.Files(parsed).Any())
        {
            throw new BadInputException("--signals and --calibration tell residents apart. Use them with `gait export residents`.");
        }

        _study.CheckOptions(parsed, isStudy: what == Study, parsed.GetRequiredValue(_format));
        using var database = Database.Open(parsed.GetRequiredValue(_db));
        Home? home = allHomes ? null : fromFile ?? _home.FromDatabase(parsed, database, terminal);
        var fleet = new FleetExport(database, terminal.Warn)
        {
            Only = home,
            Dates = dates,
            KeepFlagged = parsed.GetValue(_keepFlagged),
            KeepVisits = parsed.GetValue(_keepVisits),
            Cancel = cancel,
        };
        if (what == Study)
        {
            _study.Write(parsed, database, fleet, parsed.GetValue(_file), [parsed.GetRequiredValue(_db), parsed.GetValue(_home.Config)]);
            return;
        }

        ExportFormat format = Enum.Parse<ExportFormat>(parsed.GetRequiredValue(_format).Replace("-", ""), ignoreCase: true);
        Func<TextWriter, long> write = (what, home) switch
        {
            (Cohort, _) => output => fleet.WriteCohort(format, output),
            (_, null) => output => fleet.WriteDaily(format, output),
            _ => OfOneHome(parsed, database, home, format, cancel),
        };
        if (parsed.GetValue(_file) is not { } path)
        {
            write(terminal.Out);
            return;
        }

        OutputFile.Checked(_file.Name, path, [parsed.GetRequiredValue(_db), parsed.GetValue(_home.Config), .. _tags.Files(parsed)]);
        long written = 0;
        PrivateFile.Replace(path, file => written = write(file));
        terminal.Error.WriteLine($"Wrote {written} record(s) to {path}.");
    }

    private Func<TextWriter, long> OfOneHome(
        ParseResult parsed, Database database, Home home, ExportFormat format, CancellationToken cancel)
    {
        ExportKind kind = Enum.Parse<ExportKind>(parsed.GetRequiredValue(_kind), ignoreCase: true);
        (LocalDate? first, LocalDate? last) = _dates.Dates(parsed);
        var daily = new DailyExport(parsed.GetValue(_keepFlagged), parsed.GetValue(_keepVisits), terminal.Warn);
        TagData? tags = _tags.Read(parsed, home, terminal);
        DailyMeansSource means = range => kind == ExportKind.Residents
            ? daily.ResidentDays(database.History(home, Period.All), database.CountUndatedWalks(home.Name), range, tags)
            : daily.Days(database.History(home, Period.All), database.CountUndatedWalks(home.Name), range);
        var exporter = new Exporter(database, home, means, terminal.Warn) { Range = Period.OfDates(home, first, last) };
        return output => exporter.Write(kind, format, output, cancel);
    }
}
