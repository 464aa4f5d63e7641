using System.Globalization;
using Gait.Model.Records;
using Gait.Simulation.Demo;
using Spectre.Console;

namespace Gait.Cli.Gateways;

/// <summary>The demo's walks beside their true speeds.</summary>
internal static class DemoTable
{
    public static void Print(IReadOnlyList<PairedWalk> walks, Terminal terminal)
    {
        Table table = new Table().Border(TableBorder.Simple).AddColumns("time", "direction");
        foreach (string heading in (string[])["true cm/s", "measured", "error"])
        {
            table.AddColumn(new TableColumn(heading).RightAligned());
        }

        table.AddColumn("notes");
        foreach (PairedWalk paired in walks)
        {
            table.AddRow(
                DateTimeOffset.FromUnixTimeMilliseconds(paired.Pass.UtcMs).ToString("HH:mm:ss", CultureInfo.InvariantCulture),
                (paired.Walk?.Direction ?? paired.Pass.Direction) > 0 ? "forward" : "return",
                Figure(paired.Pass.SpeedCmS, "0.0"),
                Figure(paired.Walk?.SpeedMmS / 10.0, "0.0"),
                Figure(paired.ErrorCmS, "+0.0;-0.0;0.0"),
                string.Join(", ", Notes(paired)));
        }

        terminal.Results.Write(table);
        double? meanError = walks.Average(paired => paired.ErrorCmS is double error ? Math.Abs(error) : (double?)null);
        terminal.Out.WriteLine(
            $"The subscriber got {walks.Count(paired => paired.Walk is not null)} of {walks.Count} simulated walks. "
            + $"Mean absolute error of the steady ones: {Figure(meanError, "0.0")} cm/s.");
    }

    private static string Figure(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    private static IEnumerable<string> Notes(PairedWalk paired)
    {
        WalkFlag flags = paired.Walk?.Flags ?? WalkFlag.None;
        (bool Applies, string Text)[] notes =
        [
            (!paired.Pass.IsSteady, "stopped on the way"),
            (paired.Walk is null, "not measured"),
            (paired.Walk?.AtMs.Contains(null) == true, "three sensors"),
            (flags.HasFlag(WalkFlag.Unsteady), "flagged unsteady"),
            (flags.HasFlag(WalkFlag.Repaired), "collision repaired"),
            (flags.HasFlag(WalkFlag.TimingUncertain), "flagged uncertain"),
        ];
        return notes.Where(note => note.Applies).Select(note => note.Text);
    }
}
