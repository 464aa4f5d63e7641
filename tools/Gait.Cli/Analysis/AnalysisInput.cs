using System.CommandLine;
using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Server.Watching;

namespace Gait.Cli.Analysis;

/// <summary>The options that choose what to analyse, shared by every method and the report.</summary>
internal sealed class AnalysisInput
{
    private readonly HomeChoice _home = new();
    private readonly Option<string> _database = CommonOptions.Database();
    private readonly Option<bool>? _keepVisits;

    private readonly Option<bool> _keepFlagged = new("--keep-flagged")
    {
        Description = "Also use walks flagged as unsteady or of uncertain timing.",
    };

    public AnalysisInput(Command command, bool leavesOutVisits = true)
    {
        command.Options.Add(_home.Config);
        command.Options.Add(_home.Name);
        command.Options.Add(_database);
        if (leavesOutVisits)
        {
            _keepVisits = new Option<bool>("--keep-visits") { Description = "Also use the walks and firings of what look like visits." };
            command.Options.Add(_keepFlagged);
            command.Options.Add(_keepVisits);
        }
    }

    /// <summary>Keep it open for as long as the analyses are used.</summary>
    public Database Open(ParseResult arguments) => Database.Open(arguments.GetRequiredValue(_database));

    /// <summary>The home's analyses as of <paramref name="lastDay"/>, or of the present.</summary>
    public HomeAnalyses Read(ParseResult arguments, Database database, Terminal terminal, NodaTime.LocalDate? lastDay = null)
    {
        Home home = _home.FromFile(arguments) ?? _home.FromDatabase(arguments, database, terminal);
        if (!database.Holds(home.Name))
        {
            terminal.Warn($"The database holds nothing of home {home.Name}. Check `home` in the home file, and --db.");
        }

        (bool keepFlagged, bool keepVisits) =
            _keepVisits is null ? (false, false) : (arguments.GetValue(_keepFlagged), arguments.GetValue(_keepVisits));
        HomeAnalyses analyses = database.Analyses(home, Period.OfDates(home, first: null, lastDay), keepFlagged, keepVisits);
        WarnOfUnlistedSensors(analyses.Everyone, terminal);
        return analyses;
    }

    /// <summary>
    /// Checks a file to be written before the long work starts, and that it is not the home file or the database.
    /// </summary>
    public static string OutputPath(ParseResult arguments, Option<string> option, params IEnumerable<string> otherInputs)
    {
        string?[] inputs = [arguments.GetValue<string>("--config"), arguments.GetRequiredValue<string>("--db"), .. otherInputs];
        return OutputFile.Checked(option.Name, arguments.GetRequiredValue(option), inputs);
    }

    // A renamed sensor would otherwise drop out of the methods that go by rooms, with no sign of it.
    private static void WarnOfUnlistedSensors(Observations observations, Terminal terminal)
    {
        const int MostNamed = 12;
        HashSet<string> listed = [.. observations.Home.Sensors.Select(sensor => sensor.Id)];
        string[] unlisted = [.. observations.SensorsHeard.Select(sensor => sensor.Id).Where(id => !listed.Contains(id))];
        if (unlisted.Length > 0)
        {
            string names = string.Join(", ", unlisted.Take(MostNamed).Select(id => Excerpt.Of(id)));
            terminal.Warn($"Stored firings of {unlisted.Length} sensor(s) that the home file does not list are not searched for "
                + $"routes or visits: {names}. Add those that you need.");
        }
    }
}
