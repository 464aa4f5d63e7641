using System.CommandLine;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using static Gait.Analysis.Common.Wording;

namespace Gait.Cli.Analysis;

internal sealed class ChangesMethod : IAnalysisMethod
{
    private readonly TagOptions _tags = new();

    public string Name => "changes";

    public string Description => "The verdict, and each resident's episodes: steps, declines, dips, recoveries and absences.";

    public IReadOnlyList<Option> Options => _tags.All;

    public void Run(AnalysisRun run)
    {
        run.Analyses.Tags = _tags.Read(run.Arguments, run.Analyses.Everyone.Home, run.Terminal);
        foreach (string lack in run.Analyses.Household.Lacks)
        {
            run.Terminal.Warn(lack);
        }

        run.Print(run.Analyses.Changes, result => Describe(run, result));
    }

    private static void Describe(AnalysisRun run, ChangesResult result)
    {
        run.Line(result.Verdict.Headline);
        foreach (ResidentChanges resident in result.Everyone)
        {
            run.Line();
            run.Line((resident.Resident is null ? "" : $"{Story.NameOf(resident.Resident)}: ") + resident.Verdict.Detail);
            run.Line();
            DescribeResident(run, resident);
        }

        foreach (Absence absence in result.Absences)
        {
            run.Line($"Away, or the system was off, from {Iso(absence.From)} to {Iso(absence.Through)} ({absence.Length}).");
        }

        foreach (EquipmentEvent happening in result.Equipment)
        {
            run.Line($"On {Iso(happening.Date)} {happening.Describe()}."
                + (happening.KeepsLevel ? "" : " Nothing links the speeds before and after."));
        }
    }

    private static void DescribeResident(AnalysisRun run, ResidentChanges resident)
    {
        run.Table(
            "Episodes, the newest first (a slowing is negative)",
            ["kind", "from", "through", "size cm/s", "95% interval"],
            resident.Episodes.Select(one =>
                new[] { Word(one.Kind), Iso(one.From), Iso(one.Through), CmS(one.Size), one.Interval is null ? Missing : CmS(one.Interval) }));
        run.Table(
            "Changes as known on the day of the alarm",
            ["detected", "onset", "size cm/s", "95% interval", "shape", "holds"],
            resident.Changes.Select(Row));
        if (resident.Noise is { } noise)
        {
            string found = resident.Changes.Count == 0 ? "No change" : Count(resident.Changes.Count, "change");
            run.Line($"{found} raised in {Count(resident.DaysWithWalks, "day")} with walks. "
                + $"SDs allowed for: {CmS(noise.BetweenWalks)} cm/s between walks, {CmS(noise.BetweenDays)} between days, "
                + $"{CmS(noise.Wander)} of slower wander.");
        }

        if (resident is { Overall: { } overall, SlopePerYear: { } slope })
        {
            run.Line($"Overall: {CmS(overall.Size)} cm/s (95% interval {CmS(overall.Interval)}), the days from "
                + $"{Iso(overall.PresentFrom)} against those up to {Iso(overall.BaselineThrough)}. Recent course: "
                    + $"{Word(resident.Course)}.");
            run.Line($"Slope: {CmS(slope.Size)} cm/s a year (95% interval {CmS(slope.Interval)}).");
        }
    }

    private static string[] Row(Change change) =>
        [Iso(change.Detected), Iso(change.Onset), CmS(change.Size), CmS(change.Interval), Word(change.Shape), change.Holds ? "yes" : "no"];
}
