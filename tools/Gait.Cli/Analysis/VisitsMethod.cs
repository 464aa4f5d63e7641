using Gait.Analysis.Visits;
using static Gait.Analysis.Common.Wording;

namespace Gait.Cli.Analysis;

internal sealed class VisitsMethod : IAnalysisMethod
{
    public string Name => "visits";

    public string Description => "The periods with company, which the other methods leave out.";

    public bool LeavesOutVisits => false;

    public void Run(AnalysisRun run) => run.Print(run.Analyses.Visits, result => Describe(run, result));

    private static void Describe(AnalysisRun run, VisitsResult result)
    {
        run.Table(
            "Likely visits (a jump is a change of room too quick for one person)",
            ["from", "minutes", "seen by", "probability", "firings", "jumps", "began at the entrance"],
            result.Visits.Select(visit => new[]
            {
                $"{Iso(visit.From.Date)} {visit.From:ddd HH:mm}",
                Number(visit.Minutes),
                Word(visit.SeenBy),
                Number(visit.Probability, 2),
                Number(visit.Firings),
                Number(visit.Jumps),
                visit.BeganAtEntrance is { } began ? (began ? "yes" : "no") : Missing,
            }));
        if (result.Days > 0)
        {
            run.Line(result.Visits.Count == 0
                ? $"No visit was found in {Count(result.Days, "day")}. Company that sits still with the resident cannot be seen."
                : $"{Count(result.Visits.Count, "likely visit")} in {Count(result.Days, "day")}, {Number(result.Hours, 1)} "
                    + "hours in all. The other methods leave them out, unless given --keep-visits.");
        }
    }
}
