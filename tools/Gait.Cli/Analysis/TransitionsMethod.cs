using System.CommandLine;
using Gait.Analysis.Transitions;
using Gait.Model;
using static Gait.Analysis.Common.Wording;

namespace Gait.Cli.Analysis;

internal sealed class TransitionsMethod : IAnalysisMethod
{
    private readonly Option<string> _save =
        new("--save-model") { Description = "Save the trained model.", HelpName = "MODEL.json" };

    private readonly Option<string> _load = new("--model")
    {
        Description = "Estimate with a saved model in place of training one. It needs no line.",
        HelpName = "MODEL.json",
    };

    public string Name => "transitions";

    public string Description => "Daily speed from the time taken between rooms, learned from the line.";

    public IReadOnlyList<Option> Options => [_save, _load];

    public void Run(AnalysisRun run)
    {
        string? load = run.Arguments.GetValue(_load);
        string? save = run.Arguments.GetValue(_save) is null ? null : AnalysisInput.OutputPath(run.Arguments, _save);
        if (load is not null && save is not null)
        {
            throw new BadInputException("--model uses a saved model, and --save-model trains a new one. Give one of them.");
        }

        TransitionsResult result = load is null
            ? run.Analyses.Transitions
            : TransitionAnalysis.Apply(ModelFile.Load(load, run.Observations.Home), run.Observations);
        run.Print(result, _ => Describe(run, result));
        foreach (string warning in result.Warnings)
        {
            run.Terminal.Warn(warning);
        }

        if (save is null)
        {
            return;
        }

        // An earlier model may be all that is left of a line, so a useless one must not replace it.
        if (result.Model is not { Validation.BeatsGuessing: true } model)
        {
            throw new JobFailedException($"No model was saved to {save}. {string.Join(' ', result.Lacks)}");
        }

        PrivateFile.Replace(save, file => file.Write(ModelFile.ToJson(model)));
        run.Terminal.Error.WriteLine($"Saved the model to {save}.");
    }

    private static void Describe(AnalysisRun run, TransitionsResult result)
    {
        run.Table(
            "Speeds estimated from the room sensors",
            ["date", "cm/s", "room pairs", "note"],
            result.Estimates.Select(day =>
                new[] { Iso(day.Date), CmS(day.Speed), Number(day.Pairs), day.BeyondTraining ? "beyond the trained range" : "" }));
        run.Table(
            "Room pairs (errors are cross-validated, in cm/s)",
            ["pair", "seen", "p25 s", "median s", "feature", "error", "guessing"],
            result.Pairs.Select(Row));
        run.Table(
            "The speed that each room pair gives alone, in cm/s (--json has every day)",
            ["pair", "days", "all days", "last two weeks", "up to", "shows of a change"],
            result.Pairs.Where(pair => pair.Speed is not null).Select(pair => new[]
            {
                $"{pair.From} > {pair.To}",
                Number(pair.Estimates.Count),
                CmS(pair.Speed),
                CmS(pair.LatestSpeed),
                Iso(pair.Estimates[^1].Date),
                $"{Number(100 * pair.ShareOfChange)}%",
            }));
        run.Table(
            "The best pair for each feature",
            ["feature", "pair", "error", "guessing"],
            result.Features.Select(best =>
                new[] { Word(best.Feature), $"{best.From} > {best.To}", CmS(best.Error), CmS(best.GuessError) }));
        run.Table(
            "Error on the last quarter of the line's days, after training on the first",
            ["training days", "error", "guessing"],
            result.LearningCurve.Select(point => new[] { Number(point.TrainingDays), CmS(point.Error), CmS(point.GuessError) }));
        if (result.Validation is { } score)
        {
            run.Line($"RMS error against the line on {Count(score.Days, "held-out day")}: {CmS(score.Error)} cm/s. "
                + $"Always guessing the mean: {CmS(score.GuessError)} cm/s.");
        }

        if (result.LineError is not null)
        {
            run.Line($"The line's own daily means are uncertain by {CmS(result.LineError)} cm/s.");
        }

        run.Line($"Not used: {Count(result.RarePairs, "room pair")} seen 50 times or fewer, "
            + $"and {Count(result.OutlierWalks, "walk")} beyond 2 SD.");
    }

    private static string[] Row(PairSummary pair) =>
    [
        $"{pair.From} > {pair.To}",
        Number(pair.Transitions),
        Number(pair.TypicalSeconds?.P25, 2),
        Number(pair.TypicalSeconds?.Median, 2),
        Word(pair.Feature),
        CmS(pair.Validation?.Error),
        CmS(pair.Validation?.GuessError),
    ];
}
