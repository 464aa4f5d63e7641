using System.CommandLine;
using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Server.Fleet;
using Gait.Server.Report;
using NodaTime;

namespace Gait.Cli.Analysis;

internal static class ReportCommand
{
    private static readonly string[] OtherFormats =
        [".pdf", ".doc", ".docx", ".odt", ".rtf", ".txt", ".md", ".csv", ".json", ".xlsx", ".png", ".jpg", ".jpeg", ".svg"];

    public static Command Create(Terminal terminal)
    {
        var command = new Command("report", "Write one self-contained page on a home's walking speed.");
        var input = new AnalysisInput(command);
        var output = new Option<string>("--out") { Description = "The page to write.", HelpName = "FILE.html", Required = true };
        var tags = new TagOptions();
        var timed = new TimedWalkOptions();
        var period = new DateOptions();
        period.From.Description = "The first local date of the charts and lists, as 2026-03-02. Earlier walks still give the baseline.";
        period.To.Description = "The last local date, included. The verdict is given as of that day.";
        foreach (Option option in (Option[])[output, period.From, period.To, .. tags.All, .. timed.All])
        {
            command.Options.Add(option);
        }

        command.SetAction(arguments =>
        {
            string path = AnalysisInput.OutputPath(arguments, output, tags.Files(arguments).Concat(timed.Files(arguments)));
            if (OtherFormats.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            {
                throw new BadInputException(
                    $"{path}: the report is a web page, so give --out a name that ends in .html. For a PDF, print that page from a browser.");
            }

            (LocalDate? First, LocalDate? Last) dates = period.Dates(arguments);
            using Database database = input.Open(arguments);
            HomeAnalyses analyses = input.Read(arguments, database, terminal, dates.Last);
            analyses.Tags = tags.Read(arguments, analyses.Everyone.Home, terminal);
            long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
            var page = new ReportPage(analyses)
            {
                MadeUtcMs = nowMs,
                Dates = dates,
                Live = dates.Last < analyses.Everyone.Calendar.DateOf(nowMs)
                    ? []
                    : [.. FleetStatus.Read(database, nowMs, only: analyses.Observations.Home.Name).Homes.SelectMany(home => home.Live)],
                TimedWalks = timed.Read(arguments, analyses.Observations.Home, terminal),
            };
            page.Save(path);
            terminal.Out.WriteLine($"Wrote {path}");
        });
        return command;
    }
}
