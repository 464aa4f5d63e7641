using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Model.Conditions;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>The top of the page: the verdict, the current speed, and what limits them.</summary>
/// <param name="analyses">The home's.</param>
/// <param name="madeOn">The day on which the page is made.</param>
/// <param name="withRooms">Whether to add the figures that need the room sensors' firings.</param>
internal sealed class Opening(HomeAnalyses analyses, LocalDate? madeOn, bool withRooms)
{
    private const int EquipmentNewsDays = 90;

    private ChangesResult Changes => analyses.Changes;

    private LocalDate? LastWalk => Changes.Everyone.Max(resident => resident.LastDay);

    public void Write(Html html)
    {
        ConditionKind[] concerns =
        [
            .. Changes.Conditions.Where(one => one is { Stands: true, Kind: { Topic: Topic.Resident, NeedsAttention: true } })
                .Select(one => one.Kind)
                .Concat(Changes.Verdict.Kind == VerdictKind.Slower && Changes.Episodes.Any(one => one.IsSlowing) ? [Catalogue.Slowing] : [])
                .Distinct()
                .OrderBy(kind => kind.Rank),
        ];
        string style = (Changes.Verdict.Kind, concerns) switch
        {
            (VerdictKind.Slower, _) or (_, [_, ..]) => "verdict concern",
            (VerdictKind.CannotTell, _) => "verdict doubt",
            _ => "verdict",
        };
        html.Element("div", style, () =>
        {
            html.Element("p", "headline", Changes.Verdict.Headline);
            foreach (ResidentChanges resident in Changes.Everyone.Where(one => one.Verdict.Detail.Length > 0))
            {
                html.Paragraph((resident.Resident is null ? "" : $"{Story.NameOf(resident.Resident)}: ") + resident.Verdict.Detail);
            }
        });
        html.Element("div", "tiles", () => Tile.Of(analyses, madeOn, withRooms).ToList().ForEach(tile => tile.Write(html)));
        if (concerns.Length > 0)
        {
            // Below the speeds, so that a phone shows those without scrolling.
            html.Paragraph($"What you might check: {string.Join(' ', concerns.Select(kind => kind.Cure))}");
        }

        foreach (string notice in Notices())
        {
            html.Notice(notice);
        }

        html.Aside("This report is not a diagnosis. Cut-offs from timed walks in a clinic do not carry over to speeds at home, "
            + "so compare a person only with their own past. Whose walk is whose is inferred, and can be wrong.");
    }

    private IEnumerable<string> Notices()
    {
        if (FaultsSection.Warning(analyses) is { } fault)
        {
            yield return fault;
        }

        if (LastWalk is { } ahead && ahead > madeOn?.PlusDays(1))
        {
            yield return $"The last walk is dated {InWords(ahead)}, after this report was made. A clock or an imported date may "
                + "be wrong, and the current speed with it.";
        }

        foreach (EquipmentEvent happening in Changes.Equipment.Where(IsNews))
        {
            yield return $"On {InWords(happening.Date)} {happening.Describe()}. " + (happening.KeepsLevel
                ? "The speeds before and after are on one scale."
                : "A step in the charts at that date may come from the equipment, so it is not counted as a change in the person, "
                    + "and a real change on that day would be missed.");
        }

        foreach (string lack in Changes.Overall is null ? [] : Changes.Lacks)
        {
            yield return lack;
        }
    }

    // A sensor that has come back has left the baseline as it was. Of the other kinds only the latest is told.
    private bool IsNews(EquipmentEvent happening) => happening.Kind switch
    {
        EquipmentEventKind.SensorBack => false,
        EquipmentEventKind.SensorFailed => happening == Changes.Equipment.Last(
            other => other.Sensor == happening.Sensor && other.Kind is EquipmentEventKind.SensorFailed or EquipmentEventKind.SensorBack),
        _ => happening == Changes.Equipment.Last(other => other.Kind == happening.Kind)
            && (!happening.KeepsLevel || happening.Date.PlusDays(EquipmentNewsDays) > LastWalk),
    };
}
