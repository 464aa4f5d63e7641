using System.CommandLine;
using Gait.Cli.Installer;
using Gait.Data.Importing;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Cli.Backend;

internal sealed class ImportCommand(Terminal terminal)
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "Event logs, captures or tables of walks, plain or gzipped.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _config = CommonOptions.Config();
    private readonly Option<string> _db = CommonOptions.Database();
    private readonly DateOptions _dates = new();
    private readonly Option<bool> _replace =
        new("--replace") { Description = "Remove what earlier imports stored for the files' period, and measure it afresh." };
    private readonly Option<string> _distance =
        new("--distance") { Description = "The timed distance, for a table of stopwatch times.", HelpName = "METRES" };
    private readonly Option<string> _dateOrder =
        new Option<string>("--date-order") { Description = "The order of day, month and year in a date such as 03/04/26." }
            .AcceptOnlyFromAmong("dmy", "mdy", "ymd");

    public static Command Create(Terminal terminal)
    {
        var import = new ImportCommand(terminal);
        var command = new Command("import", "Store recordings of one home. What is stored already is not added again.")
        {
            import._files, import._config, import._db, import._replace, import._dates.From, import._dates.To, import._distance,
            import._dateOrder,
        };
        command.SetAction((parsed, cancel) => Task.Run(() => import.Run(parsed, cancel), cancel));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancel)
    {
        Home home = HomeFile.Load(parsed.GetRequiredValue(_config));
        var (first, last) = _dates.Dates(parsed);
        var options = new ImportOptions
        {
            Replace = parsed.GetValue(_replace),
            Period = Period.OfDates(home, first, last),
            DistanceM = parsed.GetValue(_distance) is { } metres ? InstallerOptions.Number("--distance", metres, 1, 50) : null,
            DateOrder = parsed.GetValue(_dateOrder) switch
            {
                "dmy" => DateOrder.DayFirst,
                "mdy" => DateOrder.MonthFirst,
                "ymd" => DateOrder.YearFirst,
                _ => DateOrder.Unknown,
            },
        };
        using var importer = new Importer(home, options, cancel);
        foreach (string path in parsed.GetRequiredValue(_files))
        {
            ProgressBar.Run(terminal, $"Importing {Path.GetFileName(path)}", (warn, progress) => importer.Read(path, warn, progress));
        }

        // No database is made for files that are refused or of no use.
        using Database? database = importer.HasRows ? Database.Open(parsed.GetRequiredValue(_db), create: true) : null;
        ImportResult result = database is null
            ? new ImportResult(importer.Files)
            : ProgressBar.Run(terminal, "Measuring and storing", (warn, progress) => importer.Store(database, warn, progress));
        var summary = new ImportSummary(home, result);
        foreach (string line in summary.Lines())
        {
            terminal.Out.WriteLine(line);
        }

        summary.RequireUse();
    }
}
