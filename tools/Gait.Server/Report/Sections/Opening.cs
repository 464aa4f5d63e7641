using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Summary;
using Gait.Analysis.Transitions;
using Gait.Model.Records;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>The top of the page: the verdict, the current speed, and what limits them.</summary>
internal sealed class Opening(HomeAnalyses analyses, LocalDate? madeOn)
{
    private const int StaleDays = 7;
    private const int EquipmentNewsDays = 90;

    private ChangesResult Changes => analyses.Changes;

    private LocalDate? LastWalk => analyses.Daily.Days is [.., var day] ? day.Date : null;

    private bool IsStale => LastWalk is { } last && (
        last.PlusDays(StaleDays) < madeOn || last.PlusDays(StaleDays) < analyses.Observations.Dates?.End);

    public void Write(Html html)
    {
        var verdict = Verdict.Of(analyses);
        var findings = new Findings(Changes, verdict, analyses.Observations.Dates?.End);
        html.Element("div", findings.IsConcern ? "verdict concern" : "verdict", () =>
        {
            html.Element("p", "headline", verdict.Headline);
            html.Paragraph(verdict.Detail);
            if (IsStale && !verdict.WalksStopped && LastWalk is { } last)
            {
                html.Paragraph($"The last usable walk was on {InWords(last)}, and what is said here holds only up to that day. "
                    + "Since then the person may have been away, or the system off or at fault.");
            }

            findings.Paragraphs().ToList().ForEach(html.Paragraph);
        });
        IEnumerable<Tile> tiles =
            LastWalk is null && analyses.Observations.Firings.Count > 0 ? RoomSummary.Tiles(analyses) : Speeds().Concat(RoomEstimate());
        html.Element("div", "tiles", () => tiles.ToList().ForEach(tile => tile.Write(html)));
        if (findings.Advice is { } advice)
        {
            // Below the speeds, so that a phone shows those without scrolling.
            html.Paragraph(advice);
        }

        foreach (string notice in Notices())
        {
            html.Notice(notice);
        }

        html.Aside("This report is not a diagnosis. Cut-offs from timed walks in a clinic do not carry over to speeds at home, "
            + "so compare this person only with their own past. The sensors cannot tell who is walking.");
    }

    private IEnumerable<Tile> Speeds()
    {
        string label = IsStale ? "Last measured speed" : "Current speed";
        if (Changes.Levels?.Latest(Changes.Overall?.PresentFrom) is not { } level)
        {
            yield return new Tile(label, "Not known", $"It needs {SpeedLevels.LeastWalks} recent walks under the sensor line.");
            yield break;
        }

        bool calibrated = !analyses.Observations.Walks[^1].Source.Flags.HasFlag(WalkFlag.NotCalibrated);
        yield return new Tile(
            label,
            $"{CmS(level.Speed, 0)} cm/s",
            $"{Number(level.Speed, 2)} m/s, likely {CmS(level.Interval, 0)} cm/s. "
            + $"From {Count(level.Walks, "walk")}, {InWords(level.From)} to {InWords(level.Through)}"
            + (calibrated ? "." : ", on a line that is not calibrated."));
        if (Changes.Overall is { } net)
        {
            // Worked back from the two rounded figures, so that the reader's subtraction gives the headline's.
            double baselineCmS = Math.Round(100 * level.Speed) - Math.Round(100 * net.Size);
            yield return new Tile(
                "At the start",
                $"{Number(baselineCmS)} cm/s",
                $"This person's own baseline, {InWords(Changes.Levels.FirstDay)} to {InWords(net.BaselineThrough)}"
                + (Changes.Equipment.Any(IsNews) ? ", as the line would read it today." : "."));
        }
    }

    // Once the line is down, the room sensors are all that is current.
    private IEnumerable<Tile> RoomEstimate()
    {
        if (analyses.Transitions.Estimates is not [.., var last] || !(LastWalk?.PlusDays(StaleDays) < last.Date))
        {
            yield break;
        }

        SpeedEstimate[] week = [.. analyses.Transitions.Estimates.Where(day => day.Date.PlusDays(StaleDays) > last.Date)];
        string beyond = 2 * week.Count(day => day.BeyondTraining) > week.Length
            ? " The times between rooms are outside all that was learned, so the real change is larger than this shows."
            : "";
        yield return new Tile(
            "Estimated from room sensors",
            $"{CmS(week.Average(day => day.Speed), 0)} cm/s",
            $"The week to {InWords(last.Date)}. It is less exact than the line, and understates changes.{beyond}");
    }

    private IEnumerable<string> Notices()
    {
        if (QualitySection.Warning(analyses) is { } fault)
        {
            yield return fault;
        }

        string? shared = ResidentsSection.Warning(analyses.Residents)
            ?? (analyses.Visits.SharedSince is not null ? "A second person probably lives here, and the figures mix the two." : null);
        if (shared is not null)
        {
            yield return $"{shared} One of them being away will look like a change.";
        }

        if (analyses.Observations.History.Firings.Count == 0 && Changes.Changes.Count > 0)
        {
            yield return "This record has walks but no sensor firings, so visits could not be found and left out. A visitor's walks can "
                + "make a change or enlarge one, above all in the first weeks.";
        }

        if (LastWalk is { } ahead && ahead > madeOn?.PlusDays(1))
        {
            yield return $"The last walk is dated {InWords(ahead)}, after this report was made. A clock or an imported date may "
                + "be wrong, and the current speed with it.";
        }

        foreach (EquipmentEvent happening in Changes.Equipment.Where(IsNews))
        {
            yield return $"On {InWords(happening.Date)} {happening.Describe()}. "
                + (happening is { Kind: EquipmentEventKind.SensorMoved, KeepsLevel: true }
                ? "The speeds since then are corrected for it by the other three sensors."
                : "A step in the charts at that date may come from the equipment, so it is not counted as a change in the person, "
                    + "and a real change on that day would be missed.");
        }

        if (Changes.Overall is not null)
        {
            foreach (string lack in Changes.Lacks)
            {
                yield return lack;
            }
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
