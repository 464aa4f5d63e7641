using Gait.Model.Homes;
using Gait.Setup.Calibration;
using Spectre.Console;

namespace Gait.Cli.Installer;

internal static class CalibrationTable
{
    public static void Print(Terminal terminal, CalibratedLine line, bool fittedRho)
    {
        double offsetS = line.Set.OffsetMs / 1000.0;
        terminal.Out.WriteLine(
            $"{line.Home.Name}: paired {line.Count()} walks; the reference's clock is {Math.Abs(offsetS):0} s "
            + $"{(offsetS < 0 ? "behind" : "ahead")}.");
        Table table = new Table().Border(TableBorder.Simple)
            .AddColumns("direction", "walks", "gaps (ms)", "c (mm/s)", "error before (cm/s)", "error after (cm/s)");
        (string, int, DirectionModel?)[] rows =
            [("forward", 1, line.Model.Forward), ("return", -1, line.Model.Return), ("both", 0, null)];
        foreach ((string name, int direction, DirectionModel? model) in rows)
        {
            table.AddRow(
                name, $"{line.Count(direction)}", string.Join(' ', model?.GapsMs ?? []), $"{model?.CMmS}",
                $"{line.Before(direction)}", $"{line.After(direction)}");
        }

        terminal.Results.Write(table);
        terminal.Out.WriteLine(
            $"Errors are mean ± SD; those after are {Calibrator.Folds}-fold cross-validated. rho is {line.Model.Rho}"
            + $"{(fittedRho ? ", fitted across the lines" : "")}.");
        terminal.Out.WriteLine(
            $"The calibration itself is uncertain by {line.After().SdCmS / Math.Sqrt(line.Count()):0.0} cm/s (one standard error).");
        if (line.After().RmsCmS > line.Before().RmsCmS)
        {
            terminal.Warn($"{line.Home.Name}: on these walks the line was no worse before. More walks would give a surer model.");
        }
    }
}
