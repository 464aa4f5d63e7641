using System.CommandLine;
using Gait.Analysis.Residents;
using Gait.Analysis.Walkers;
using static Gait.Analysis.Common.Wording;

namespace Gait.Cli.Analysis;

internal sealed class ResidentsMethod : IAnalysisMethod
{
    private readonly TagOptions _tags = new();

    public string Name => "residents";

    public string Description => "Each resident's speeds in a shared home, told apart by their tags or by speed alone.";

    public IReadOnlyList<Option> Options => _tags.All;

    public void Run(AnalysisRun run)
    {
        run.Analyses.Tags = _tags.Read(run.Arguments, run.Analyses.Everyone.Home, run.Terminal);
        run.Print(run.Analyses.Residents, result => Describe(run, result));
    }

    private static void Describe(AnalysisRun run, ResidentsResult result)
    {
        foreach (ResidentSpeeds resident in result.Residents)
        {
            run.Table(
                $"{resident.Name}: weighted percentiles over the seven days up to each date, in cm/s",
                ["date", "walks", "20th", "50th", "80th"],
                resident.Days.Select(day => new[] { Iso(day.Date), Number(day.Walks, 1), CmS(day.P20), CmS(day.P50), CmS(day.P80) }));
        }

        run.Table(
            "Over the whole recording, in cm/s",
            ["resident", "walks", "mean", "SD", "20th", "50th", "80th"],
            result.Residents.Select(resident => resident.Overall is { } all
                ? new[] { resident.Name, Number(all.Walks, 1), CmS(all.Mean), CmS(all.Sd), CmS(all.P20), CmS(all.P50), CmS(all.P80) }
                : [resident.Name, .. Enumerable.Repeat(Missing, 6)]));
        foreach (SpeedSplit period in result.Periods.Where(period => period.ToldApart))
        {
            run.Line($"{Iso(period.From)} to {Iso(period.To)}: two groups of speeds, at {CmS(period.SlowerMean)} and "
                + $"{CmS(period.FasterMean)} cm/s. About {Number(period.ExpectedAccuracy * 100)}% of walks should fall in "
                + "the right one.");
        }

        if (result.Residents.Count > 0)
        {
            run.Line(result.Method == AttributionMethod.Tags
                ? $"Told apart by their tags. {Number(result.Unattributed)} of {Count(result.Walks.Count, "walk")} matched no tag."
                : "Told apart by speed alone: the groups may be two people, or one with two ways of walking. "
                    + "`residents` in the home file or tags (--signals, --calibration) would settle it.");
        }

        foreach (HouseholdChange change in run.Analyses.Household.Changes)
        {
            run.Line($"From {Iso(change.Onset)}, found on {Iso(change.Found)}: {change.Summary}");
        }

        if (run.Analyses.Household.Doubt is { } doubt)
        {
            run.Line($"From {Iso(doubt.Since)} the figures may mix different walkers, since {doubt.Reason}.");
        }
    }
}
