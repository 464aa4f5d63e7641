using System.CommandLine;
using Gait.Cli.Installer;
using Gait.Data.Importing;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Cli.Backend;

internal sealed class ImportCommand(Terminal terminal)
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "Event logs, captures or tables of walks, as text, gzipped text or Excel workbooks.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _config = CommonOptions.Config();
    private readonly Option<string> _db = CommonOptions.Database();
    private readonly DateOptions _dates = new();
    private readonly Option<bool> _replace =
        new("--replace") { Description = "Remove what earlier imports stored for the files' period, and measure it afresh." };
    private readonly Option<string> _distance =
        new("--distance") { Description = "The timed distance, for a table of stopwatch times.", HelpName = "METRES" };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show how the files are read, and store nothing." };

    public static Command Create(Terminal terminal)
    {
        var import = new ImportCommand(terminal);
        var command = new Command("import", "Store recordings of one home. What is stored already is not added again.")
        {
            import._files, import._config, import._db, import._replace, import._dates.From, import._dates.To, import._distance,
            import._dryRun,
        };
        import._db.Required = false;
        Array.ForEach(TableOptions.Create(), command.Options.Add);
        command.SetAction((parsed, cancel) => Task.Run(() => import.Run(parsed, cancel), cancel));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancel)
    {
        string? db = parsed.GetValue(_dryRun) ? null
            : parsed.GetValue(_db) ?? throw new BadInputException("Give --db, or --dry-run to see only how the files are read.");
        Home home = HomeFile.Load(parsed.GetRequiredValue(_config));
        var (first, last) = _dates.Dates(parsed);
        var options = new ImportOptions
        {
            Replace = parsed.GetValue(_replace),
            Period = Period.OfDates(home, first, last),
            DistanceM = parsed.GetValue(_distance) is { } metres ? InstallerOptions.Number("--distance", metres, 1, 50) : null,
            Reading = TableOptions.Of(parsed),
        };
        using var importer = new Importer(home, options, cancel);
        foreach (string path in parsed.GetRequiredValue(_files))
        {
            ImportedFile file = ProgressBar.Run(
                terminal, $"Reading {Path.GetFileName(path)}", (warn, progress) => importer.Read(path, warn, progress));
            file.Tally.Reading().ToList().ForEach(terminal.Out.WriteLine);
        }

        // No database is made for files that are refused or of no use.
        using Database? database = importer.HasRows && db is not null ? Database.Open(db, create: true) : null;
        ImportResult result = database is null
            ? new ImportResult(importer.Files)
            : ProgressBar.Run(terminal, "Measuring and storing", (warn, progress) => importer.Store(database, warn, progress));
        var summary = new ImportSummary(home, result);
        foreach (string line in db is null ? summary.DryLines() : summary.Lines())
        {
            terminal.Out.WriteLine(line);
        }

        summary.RequireUse();
    }
}
