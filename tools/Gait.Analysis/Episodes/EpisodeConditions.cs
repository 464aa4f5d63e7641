using Gait.Analysis.Changes;
using Gait.Model.Conditions;
using Gait.Model.Diaries;
using Gait.Model.Time;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Episodes;

/// <summary>Makes one condition for each event that the daily watch raised, worded as the event is understood now.</summary>
internal sealed class EpisodeConditions(Story story)
{
    /// <summary>A change of habit that begins within this many days of a slowing or a dip is part of that event.</summary>
    private const int SameEventDays = 14;

    private ResidentChanges Changes => story.Changes;

    /// <param name="residents">At least one.</param>
    public static List<Condition> Of(IReadOnlyList<Story> residents) =>
    [
        .. residents.SelectMany(story => new EpisodeConditions(story).OfResident())
            .Concat(new EpisodeConditions(residents[0]).OfHome())
            .OrderBy(condition => condition.FoundUtcMs),
    ];

    /// <summary>A sentence without its full stop.</summary>
    public static string Tell(DullSpell spell) =>
        (spell.UnderWay ? $"Since {InWords(spell.From)} the line's sensors have"
            : $"From {InWords(spell.From)} to {InWords(spell.Through)} the line's sensors")
        + " missed many passes, as they do in great heat, so the lower count of walks is no change in the resident";

    // A slowing that was raised on a dip's first days, or that the dip has become, is the one condition of that event.
    private static bool StandsFor(Change slowing, Dip dip) =>
        dip.Episode.From <= slowing.Detected && slowing.Detected <= (dip.Lasted ? dip.Decided.PlusDays(SameEventDays) : dip.Detected);

    private List<Condition> OfResident()
    {
        // Several alarms can be steps of one decline. The first stands for them all.
        Change[] slowings =
        [
            .. Changes.Changes.Where(change => change.Size < 0)
                .DistinctBy(change => change.Review.Episode ?? (Changes.Refutes(change) ? change : (object?)Changes.Overall)),
        ];
        List<Condition> ofSpeed =
        [
            .. slowings.Select(OfSlowing),
            .. Changes.Dips.Where(dip => !slowings.Any(change => StandsFor(change, dip))).Select(OfDip),
        ];
        Condition[] ofHabits =
        [
            .. Changes.FewerWalks.Select(change => OfHabit(Catalogue.FewerWalks, change, story.FewerWalks(change))),
            .. Changes.MoreVariable.Select(change => OfHabit(Catalogue.MoreVariable, change, story.MoreVariable(change))),
            .. Changes.MoreStops.Select(change => OfHabit(Catalogue.MoreStops, change, story.MoreStops(change))),
        ];
        List<Condition> own = [];
        foreach (Condition habit in ofHabits)
        {
            // A dip can have been told first, and have become the slowing that now carries the habit.
            bool IsNear(Condition speed) => Math.Abs((speed.FromUtcMs - habit.FromUtcMs) ?? 0) <= SameEventDays * LocalCalendar.DayMs;
            bool wasTold = ofSpeed.Concat(Changes.Dips.Select(OfDip)).Any(speed => IsNear(speed) && speed.FoundUtcMs <= habit.FoundUtcMs);
            int cause = wasTold ? ofSpeed.FindIndex(speed => IsNear(speed) && (speed.Stands || !habit.Stands)) : -1;
            if (cause < 0)
            {
                own.Add(habit);
            }
            else if (habit.Stands)
            {
                ofSpeed[cause] = ofSpeed[cause] with { Evidence = $"{ofSpeed[cause].Evidence} {habit.Evidence}" };
            }
        }

        return [.. ofSpeed.Concat(own).Select(WithDiary)];
    }

    // An alarm goes out by mail and webhook, so it names the entries and leaves their notes on the page.
    private Condition WithDiary(Condition change) =>
        story.Home.Diary.Before(story.Home.Calendar.DateOf(change.FromUtcMs.GetValueOrDefault())) is [_, ..] entries
            ? change with { Evidence = $"{change.Evidence} The diary has: {string.Join("; ", entries.Select(Brief))}." }
            : change;

    private bool IsInDiary(Walkers.HouseholdChange change) => story.Home.Diary.Any(entry =>
        Math.Abs(Period.DaysBetween(entry.From, change.Onset)) <= SameEventDays && change.Kind switch
        {
            Walkers.HouseholdChangeKind.WalkerCame => entry.Kind == DiaryKind.ResidentArrives,
            Walkers.HouseholdChangeKind.WalkerLeft => entry.Kind == DiaryKind.ResidentLeaves,
            _ => false,
        });

    private IEnumerable<Condition> OfHome()
    {
        // Whether a silence that goes on is the gateway's or the resident's, only the gateway's state can tell.
        foreach (Absence absence in story.Absences.All.Where(absence => absence is { IsKnown: false, UnderWay: false }))
        {
            yield return new Condition(Catalogue.NoWalks)
            {
                FromUtcMs = absence.Range.FromUtcMs,
                FoundUtcMs = absence.FoundUtcMs,
                UntilUtcMs = absence.Range.UntilUtcMs,
                Evidence = Changes.Episodes.First(episode => episode.Kind == EpisodeKind.Absence && episode.From == absence.From).Summary!,
            };
        }

        foreach (Walkers.HouseholdChange change in story.Home.Household.Changes.Where(change => !IsInDiary(change)))
        {
            // It is news for four weeks, and then the state of the home.
            LocalDate known = change.Found.PlusDays(NetChange.Days);
            yield return Dated(Catalogue.Household, change.Onset, change.Found, known <= story.Home.EndDate ? known : null, change.Summary)
                with
            { Resident = change.Resident };
        }

        foreach (DullSpell spell in story.Sight.Spells)
        {
            LocalDate? until = spell.UnderWay ? null : spell.Through;
            yield return Dated(Catalogue.WalksLeftOut, spell.From, spell.From.PlusDays(DullSpell.LeastDays), until, $"{Tell(spell)}.") with
            {
                Resident = null,
                SpeedsAreSound = true,
                Cure = "If the hallway is not hot, change the sensors' batteries and clean their slits.",
            };
        }

        // While speeds are still measured, the line stage tells of a dead sensor.
        foreach ((string sensor, LocalDate from) in story.SpeedsStopped() is null ? [] : story.Sight.SilentSensors)
        {
            string evidence = $"Line sensor {sensor} has not fired since {InWords(from.PlusDays(-1))}, and no speed can be measured.";
            yield return Dated(Catalogue.LineSensorMissing, from, from.PlusDays(2), null, evidence) with
            {
                Resident = null,
                Sensor = sensor,
            };
        }
    }

    private Condition OfSlowing(Change change)
    {
        if (change.Review.Episode is null && !Changes.Refutes(change))
        {
            return Dated(Catalogue.Slowing, change.Onset, change.Detected, null,
                $"{story.Walking} is {Story.Amount(Changes.Overall!.Size)} slower than at the start. No one day marks the start of that.");
        }

        if (change.Review.Episode is not { } episode)
        {
            LocalDate refuted = change.Detected.PlusDays(LevelHistory.ConfirmingDays);
            string evidence = $"{story.Walking} seemed to have slowed by {Story.Amount(change.Size)} since {InWords(change.Onset)}, "
                + "but the walks since have not borne that out.";
            return Dated(Catalogue.Slowing, change.Onset, change.Detected, refuted <= Changes.LastDay ? refuted : null, evidence);
        }

        LocalDate? until = episode.Lasts ? story.After(episode).MadeGood : episode.UnderWay ? null : episode.Through.PlusDays(1);
        bool newest = episode == story.Lasting.LastOrDefault(other => other.IsSlowing);
        return Dated(Catalogue.Slowing, episode.From, change.Detected, until,
            $"{story.Tell(episode)}{(newest ? story.Total(episode) : "")}.");
    }

    private Condition OfDip(Dip dip)
    {
        string outcome = dip.Passed ? ", and has come back" : dip.Lasted ? ", and had not come back by then" : "";
        LocalDate? until = dip.Passed ? dip.Episode.Through.PlusDays(1) : dip.Lasted ? dip.Decided : null;
        return Dated(Catalogue.Dip, dip.Episode.From, dip.Detected, until, $"{story.Tell(dip.Episode)}{outcome}.");
    }

    private Condition OfHabit(ConditionKind kind, HabitChange change, string sentence)
    {
        LocalDate confirmed = change.Detected.PlusDays(LevelHistory.ConfirmingDays);
        bool over = !change.Holds && confirmed <= story.Home.EndDate;
        return Dated(kind, change.Onset, change.Detected, over ? confirmed : null, over ? $"{sentence}. That has passed." : $"{sentence}.");
    }

    private Condition Dated(ConditionKind kind, LocalDate from, LocalDate found, LocalDate? until, string evidence) => new(kind)
    {
        Resident = story.Person.Name,
        FromUtcMs = story.Home.Calendar.StartUtcMs(from),
        FoundUtcMs = story.Home.Calendar.StartUtcMs(found),
        UntilUtcMs = until is { } last ? story.Home.Calendar.StartUtcMs(LocalDate.Max(found, last)) : null,
        Evidence = evidence,
    };
}
