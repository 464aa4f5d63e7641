using Gait.Analysis.Common;
using Gait.Analysis.Episodes;
using Gait.Analysis.Walkers;
using Gait.Model.Diaries;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>The episodes stage: from a home's days to each resident's episodes, the verdict and the conditions.</summary>
internal static class ChangeAnalysis
{
    public static ChangesResult Run(HomeAnalyses analyses)
    {
        ChangesResult result = Run(analyses.Record);
        return result.Everyone.Any(resident => resident.DaysWithWalks > 0)
            ? result
            : result with { Verdict = RoomVerdict.Of(analyses, result) };
    }

    public static ChangesResult Run(HomeRecord home)
    {
        var absences = new Absences(home);
        var sight = new LineSight(absences.DaysAtHome, home.LineSensors);
        LocalDate[] moves = [.. home.Diary.Where(entry => entry.Kind == DiaryKind.Moved).Select(entry => entry.From)];
        Story[] stories = [.. home.Household.Residents.Select(Tell)];
        Story[] ranked =
        [
            .. stories.OrderBy(story => story.Person.GoneSince is not null)
                .ThenBy(story => story.Changes.Verdict.Kind)
                .ThenByDescending(story => story.Changes.Episodes.FirstOrDefault(episode => episode.Size < 0)?.From),
        ];
        return new ChangesResult(ranked[0].Changes)
        {
            Verdict = Verdict.OfHome([.. ranked.Select(story => story.Changes.Verdict)], home),
            Residents = stories.Length > 1 ? [.. stories.Select(story => story.Changes)] : [],
            Absences = absences.All,
            Equipment = home.Equipment,
            DullSensors = sight.Spells,
            Conditions = EpisodeConditions.Of(stories),
            UnusualHoursWithoutWalk = absences.UnusualHoursWithoutWalk,
            AsOf = home.EndDate,
        };

        Story Tell(HomeResident person)
        {
            ResidentChanges changes = ResidentEpisodes.Run(person, CountSeries.OfPasses(person.Days, home, absences, sight), moves);
            Episode[] others =
            [
                .. absences.All.Select(EpisodeOf),
                .. home.Household.Changes.Select(change =>
                    new Episode(EpisodeKind.Household, change.Onset, change.Onset) { Detected = change.Found, Summary = change.Summary }),
            ];
            changes = changes with { Episodes = [.. changes.Episodes.Reverse().Concat(others).OrderByDescending(episode => episode.From)] };
            var story = new Story(person, changes, home, absences, sight);
            return story with { Changes = changes with { Verdict = new Judge(story).Verdict() } };
        }

        Episode EpisodeOf(Absence absence) => new(EpisodeKind.Absence, absence.From, absence.Through)
        {
            Detected = LocalDate.Min(home.Calendar.DateOf(absence.FoundUtcMs), home.EndDate),
            UnderWay = absence.UnderWay,
            Summary =
                $"{(absence.IsKnown ? "The resident was away" : "Nobody was seen to move")} for {absence.Length}, " + (absence.UnderWay
                ? $"since {DayOf(absence.Range.FromUtcMs)}."
                : $"between {DayOf(absence.Range.FromUtcMs)} and {DayOf(absence.Range.UntilUtcMs)}."),
        };

        string DayOf(long utcMs) => Wording.InWords(home.Calendar.DateOf(utcMs));
    }
}
