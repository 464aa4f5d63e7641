using Gait.Analysis.Changes;
using Gait.Analysis.Episodes;
using Gait.Model.Diaries;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>One resident's episodes and changed habits, the newest first.</summary>
internal sealed class ChangesSection(ChangesResult home, ResidentChanges resident, IReadOnlyList<DiaryEntry> diary) : IReportSection
{
    private const int ListedAbsences = 12;

    public string Title => Story.Titled("What has happened", resident.Resident);

    public void Write(Html html)
    {
        Episode[] absences = [.. resident.Episodes.Where(episode => episode.Kind == EpisodeKind.Absence)];
        (LocalDate From, string What)[] rows =
        [
            .. resident.Episodes.Except(absences.Skip(ListedAbsences))
                .Select(episode => (episode.From, Describe(episode) + (episode.Size is null ? "" : Beside(episode.From)))),
            .. resident.Changes.Where(change => change is { Size: < 0, Review.Episode: null } && !resident.Refutes(change)).Take(1)
                .Select(change => (change.Onset, $"A slowing whose start is not clear. Noticed on {InWords(change.Detected)}.")),
            .. Habits("Fewer walks", resident.FewerWalks, walks => $"{Number(walks, 1)} a day"),
            .. Habits("More stops", resident.MoreStops, share => $"{Number(100 * share)}% of walks"),
            .. Habits("More variable speed", resident.MoreVariable, share => $"{Number(100 * share)}%"),
        ];
        html.Story(["From", "What"], rows.OrderByDescending(row => row.From).Select(row => new[] { InWords(row.From), row.What }));
        if (resident.Noise is not { } noise)
        {
            html.Lacks(resident.Lacks);
            return;
        }

        html.Paragraph(rows.Length == 0
            ? "Each day was checked against the days before it, and no change has shown."
            : "Each change is measured against the level just before it, and its likely range is a 95% interval."
                + (absences.Length > ListedAbsences ? $" Only the latest {ListedAbsences} absences are listed." : ""));
        Change[] refuted = [.. resident.Changes.Where(change => change.Size < 0 && resident.Refutes(change))];
        if (refuted.Length > 0)
        {
            html.Paragraph($"A slowing was also suspected on {List([.. refuted.Select(change => InWords(change.Detected))])}, "
                + "and the later walks have not borne that out.");
        }

        html.Element("p", "aside on-screen",
            $"The check allows for {CmS(noise.BetweenWalks, 0)} cm/s of variation from walk to walk, {CmS(noise.BetweenDays, 0)} "
            + $"from day to day and {CmS(noise.Wander, 0)} in slower swings (standard deviations, learned from this home). "
            + "Chance alone raises an alarm about once a year.");
    }

    private string Beside(LocalDate onset) => diary.Before(onset) is [_, ..] entries
        ? $" The diary has: {string.Join("; ", entries.Select(entry => Brief(entry) + (entry.Note is null ? "" : $" ({entry.Note})")))}."
        : "";

    private IEnumerable<(LocalDate, string)> Habits(string what, IEnumerable<HabitChange> changes, Func<double, string> figure) =>
        changes.Select(change => (change.Onset, $"{what}: {figure(change.Holds ? change.Present : change.After)}, "
            + $"where it had been {figure(change.Before)}. Noticed on {InWords(change.Detected)}{(change.Holds ? "" : ", and since passed")}."
            + Beside(change.Onset)));

    private string Describe(Episode episode)
    {
        if (episode is not { Size: { } size, Interval: { } interval })
        {
            return episode.Kind == EpisodeKind.Absence && home.Absences.First(absence => absence.From == episode.From).IsKnown
                ? $"{episode.Summary} Those days are in the diary."
                : episode.Summary!;
        }

        string amount = $"{CmS(Math.Abs(size), 0)} cm/s {(size < 0 ? "slower" : "faster")} (likely {CmS(size < 0 ? interval.Negated() : interval, 0)})";
        string end = episode.UnderWay ? "and still under way" : $"up to {InWords(episode.Through)}";
        return episode.Kind switch
        {
            EpisodeKind.Step => $"A sudden change: {amount}.",
            EpisodeKind.Dip => $"A dip: {amount} for {Count(episode.Days, "day")}{(episode.UnderWay ? " so far" : "")}.",
            EpisodeKind.Decline => $"A gradual decline: {amount}, {end}.",
            _ => $"A gradual gain from {CmS(episode.SpeedBefore, 0)} cm/s: {amount}, {end}.",
        }
            + (episode.Detected is { } day && size < 0 ? $" Noticed on {InWords(day)}." : "")
            + (episode.Confirmed ? "" : " It is not confirmed.");
    }
}
