using System.CommandLine;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Residents;
using static Gait.Analysis.Common.Wording;

namespace Gait.Cli.Analysis;

internal sealed class ChangesMethod : IAnalysisMethod
{
    private readonly TagOptions _tags = new();

    public string Name => "changes";

    public string Description => "Changes in speed, their net result, fewer walks, rising variability and absences.";

    public IReadOnlyList<Option> Options => _tags.All;

    public void Run(AnalysisRun run)
    {
        ResidentsResult residents = ResidentAnalysis.Run(run.Observations, _tags.Read(run.Arguments, run.Observations.Home, run.Terminal));
        foreach (string lack in residents.Residents.Count > 0 ? residents.Lacks : [])
        {
            run.Terminal.Warn(lack);
        }

        run.Print(
            ChangeAnalysis.Run(run.Observations) with { Residents = ResidentChanges.Of(run.Observations, residents) },
            result => Describe(run, result));
    }

    private static void Describe(AnalysisRun run, ChangesResult result)
    {
        run.Table(
            "Changes as known on the day of the alarm (a slowing is negative)",
            ["detected", "onset", "size cm/s", "95% interval", "shape"],
            result.Changes.Select(change =>
                new[] { Iso(change.Detected), Iso(change.Onset), CmS(change.Size), CmS(change.Interval), Word(change.Shape) }));
        run.Table(
            "The same changes with hindsight",
            ["detected", "onset", "size cm/s", "95% interval", "shape", "holds"],
            result.Changes.Select(Reviewed));
        if (result.Noise is { } noise)
        {
            string found = result.Changes.Count == 0 ? "No change" : Count(result.Changes.Count, "change");
            run.Line($"{found} in {Count(result.DaysWithWalks, "day")} with walks. "
                + $"SDs allowed for: {CmS(noise.BetweenWalks)} cm/s between walks, {CmS(noise.BetweenDays)} between days, "
                + $"{CmS(noise.Wander)} of slower wander.");
        }

        if (result is { Overall: { } overall, SlopePerYear: { } slope })
        {
            run.Line($"Overall: {CmS(overall.Size)} cm/s (95% interval {CmS(overall.Interval)}), the days from "
                + $"{Iso(overall.PresentFrom)} against those up to {Iso(overall.BaselineThrough)}. Recent course: {Word(result.Course)}.");
            run.Line($"Slope: {CmS(slope.Size)} cm/s a year (95% interval {CmS(slope.Interval)}).");
        }

        foreach (ResidentAlarm alarm in result.Alarms().Where(alarm => alarm.Kind != ResidentAlarm.Slowing))
        {
            run.Line($"Detected on {Iso(alarm.Detected)}: {alarm.Summary}");
        }

        foreach (Absence absence in result.Absences)
        {
            run.Line($"Away, or the system was off, from {Iso(absence.From)} to {Iso(absence.Through)} ({Count(absence.Days, "day")}).");
        }

        foreach (EquipmentEvent happening in result.Equipment)
        {
            run.Line($"On {Iso(happening.Date)} {happening.Describe()}."
                + (happening.KeepsLevel ? "" : " The person is taken not to have changed on that day."));
        }

        run.Table(
            "Each resident's own walks (the figures above mix them)",
            ["resident", "days", "overall cm/s", "95% interval", "changes that hold"],
            result.Residents.Select(resident => new[]
            {
                resident.Name,
                Number(resident.DaysWithWalks),
                CmS(resident.Overall?.Size),
                resident.Overall is { } net ? CmS(net.Interval) : Missing,
                string.Join(", ", resident.Changes.Where(change => change.Holds)
                    .Select(change => $"{CmS(change.Review.Size)} from {Iso(change.Review.Onset)}")),
            }));
    }

    private static string[] Reviewed(Change change)
    {
        ChangeEstimate review = change.Review;
        return
        [
            Iso(change.Detected),
            Iso(review.Onset),
            CmS(review.Size),
            CmS(review.Interval),
            Word(review.Shape),
            change.Holds ? "yes" : "no",
        ];
    }
}
