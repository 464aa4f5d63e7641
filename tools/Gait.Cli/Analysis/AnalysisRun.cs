using System.CommandLine;
using Gait.Analysis;
using Gait.Analysis.Common;
using Spectre.Console;

namespace Gait.Cli.Analysis;

/// <summary>What a method is given, and the one way in which it prints.</summary>
internal sealed class AnalysisRun(Terminal terminal, ParseResult arguments, HomeAnalyses analyses, bool json)
{
    public Terminal Terminal => terminal;

    public ParseResult Arguments => arguments;

    public HomeAnalyses Analyses => analyses;

    /// <summary>The residents' walks and firings, without their company's.</summary>
    public Observations Observations => analyses.Observations;

    /// <summary>Prints the result as JSON or by <paramref name="describe"/>, with what it lacks and what was left out.</summary>
    public void Print<T>(T result, Action<T> describe)
        where T : IAnalysisResult
    {
        if (json)
        {
            terminal.Out.WriteLine(AnalysisJson.Write(Observations, result));
            return;
        }

        describe(result);
        foreach (string lack in result.Lacks)
        {
            Line($"Too little data: {lack}");
        }

        Line(Observations.LeftOut.Describe());
    }

    public void Line(string text = "") => terminal.Out.WriteLine(text);

    /// <summary>Prints a table of plain text under its title, or nothing when there are no rows.</summary>
    public void Table(string title, string[] columns, IEnumerable<string[]> rows)
    {
        Table table = new Table().Border(TableBorder.Simple);
        table.AddColumns([.. columns.Select((column, i) => new TableColumn(new Text(column)) { Alignment = AlignmentOf(i) })]);
        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        if (table.Rows.Count > 0)
        {
            Line(title);
            terminal.Results.Write(table);
        }
    }

    private static Justify AlignmentOf(int column) => column == 0 ? Justify.Left : Justify.Right;
}
