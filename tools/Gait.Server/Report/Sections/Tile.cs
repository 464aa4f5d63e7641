using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Episodes;
using Gait.Analysis.Summary;
using Gait.Analysis.Transitions;
using Gait.Model.Records;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>One large figure at the top of the page.</summary>
internal sealed record Tile(string Label, string Value, string Detail)
{
    private const int StaleDays = 7;

    public static IEnumerable<Tile> Of(HomeAnalyses analyses, LocalDate? madeOn, bool withRooms) =>
    [
        .. HasOnlyRooms(analyses) ? [] : analyses.Changes.Everyone.SelectMany(resident => OfSpeeds(analyses, resident, madeOn)),
        .. withRooms ? FromRooms(analyses) : [],
    ];

    /// <summary>The figures that need every firing.</summary>
    public static IEnumerable<Tile> FromRooms(HomeAnalyses analyses) => HasOnlyRooms(analyses) ? OfRooms(analyses) : RoomEstimate(analyses);

    public void Write(Html html) => html.Element("div", "tile", () =>
    {
        html.Paragraph(Label);
        html.Element("p", "value", Value);
        html.Aside(Detail);
    });

    private static bool HasOnlyRooms(HomeAnalyses analyses) =>
        analyses.Changes.Everyone.All(resident => resident.LastDay is null)
            && analyses.Record.Movements.Any(day => day.Walks == 0 || day.Passes > 0);

    private static IEnumerable<Tile> OfSpeeds(HomeAnalyses analyses, ResidentChanges resident, LocalDate? madeOn)
    {
        bool stale = resident.Verdict.IsOutOfDate || resident.LastDay?.PlusDays(StaleDays) < madeOn;
        string label = Story.Titled(stale ? "Last measured speed" : "Current speed", resident.Resident);
        if (resident is not { Current: { } level, Levels: { } levels })
        {
            yield return new Tile(label, "Not known", $"It needs {SpeedLevels.LeastWalks} recent walks under the sensor line.");
            yield break;
        }

        bool calibrated = analyses.Observations.Walks is not [.., var last] || last.IsCalibrated;
        yield return new Tile(
            label,
            $"{CmS(level.Speed, 0)} cm/s",
            $"{Number(level.Speed, 2)} m/s, likely {CmS(level.Interval, 0)} cm/s. "
            + $"From {Count(level.Walks, "walk")}, {InWords(level.From)} to {InWords(level.Through)}"
            + (calibrated ? "." : ", on a line that is not calibrated."));
        if (resident.Overall is { } net)
        {
            // Worked back from the two rounded figures, so that the reader's subtraction gives the headline's.
            double baselineCmS = Math.Round(100 * level.Speed) - Math.Round(100 * net.Size);
            yield return new Tile(
                Story.Titled("At the start", resident.Resident),
                $"{Number(baselineCmS)} cm/s",
                $"This person's own baseline, {InWords(levels.FirstDay)} to {InWords(net.BaselineThrough)}"
                + (analyses.Changes.Equipment.Any(happening => !happening.KeepsLevel) ? ", as the line would read it today." : "."));
        }
    }

    // Once the line is down, the room sensors are all that is current.
    private static IEnumerable<Tile> RoomEstimate(HomeAnalyses analyses)
    {
        LocalDate? lastWalk = analyses.Changes.Everyone.Max(resident => resident.LastDay);
        if (analyses.Transitions.Estimates is not [.., var last] || !(lastWalk?.PlusDays(StaleDays) < last.Date))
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

    private static IEnumerable<Tile> OfRooms(HomeAnalyses analyses)
    {
        int[] firings =
        [
            .. analyses.Observations.Calendar.ByDay(analyses.Observations.Firings, firing => firing.UtcMs)
                .Where(day => !analyses.Changes.Absences.Any(absence => absence.Holds(day.Date)))
                .Select(day => day.Items.Count).DefaultIfEmpty().Order(),
        ];
        yield return new Tile(
            "Movement on a typical day", Count(firings[firings.Length / 2], "firing"), $"From {Number(firings[0])} to {Number(firings[^1])} a day.");
        if (RoomVerdict.UsualRoute(analyses, analyses.Changes) is { DurationS: { } duration } route)
        {
            string name = route.Predefined ? route.Name : string.Join(" → ", route.Sensors);
            yield return new Tile("The usual walk between rooms", $"{Number(duration.Value, 1)} seconds", $"{name}, {Count(route.N, "time")}.");
        }
        else if (analyses.Transitions.Pairs.MaxBy(pair => pair.Transitions) is PairSummary { TypicalSeconds: { } seconds } pair)
        {
            yield return new Tile(
                "The commonest change of room",
                $"{Number(seconds.Median, 1)} seconds",
                $"{pair.From} to {pair.To}, {Count(pair.Transitions, "time")} in the whole record.");
        }
    }
}
