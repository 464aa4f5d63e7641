using System.CommandLine;
using Gait.Analysis;
using Gait.Data.Storage;

namespace Gait.Cli.Analysis;

internal static class AnalysisCommands
{
    public static Command[] All(Terminal terminal)
    {
        IAnalysisMethod[] methods =
        [
            new DailyMethod(),
            new ChangesMethod(),
            new TransitionsMethod(),
            new TrajectoriesMethod(),
            new VisitsMethod(),
            new ResidentsMethod(),
        ];
        var analyze = new Command("analyze", "Work out what one home's walks and firings mean.");
        foreach (IAnalysisMethod method in methods)
        {
            analyze.Subcommands.Add(Create(method, terminal));
        }

        return [analyze, ReportCommand.Create(terminal)];
    }

    private static Command Create(IAnalysisMethod method, Terminal terminal)
    {
        var command = new Command(method.Name, method.Description);
        var input = new AnalysisInput(command, method.LeavesOutVisits);
        Option<bool> json = CommonOptions.Json();
        foreach (Option option in method.Options.Prepend(json))
        {
            command.Options.Add(option);
        }

        command.SetAction(arguments =>
        {
            using Database database = input.Open(arguments);
            HomeAnalyses analyses = input.Read(arguments, database, terminal);
            method.Run(new AnalysisRun(terminal, arguments, analyses, arguments.GetValue(json)));
        });
        return command;
    }
}
