using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Analysis.Series;
using NodaTime;
using static Gait.Analysis.Common.Wording;
using static Gait.Analysis.Episodes.Story;

namespace Gait.Analysis.Episodes;

/// <summary>
/// Decides a resident's verdict. The newest change comes first. An all-clear is given only where a loss would have shown, up to the
/// present.
/// </summary>
internal sealed class Judge(Story story)
{
    /// <summary>In m/s. A smaller net change is not worth a reader's attention, however sure it is.</summary>
    public const double LeastNet = 0.03;

    /// <summary>In m/s. A net loss this large is never called no change, however wide its interval.</summary>
    private const double DoubtfulNet = 0.07;

    /// <summary>In m/s. Where others walk too, a smaller gain is not told.</summary>
    private const double LeastClearGain = 0.08;

    private const double SmallCmS = 5;
    private const double SubstantialCmS = 10;
    private const int NewsDays = 28;

    private ResidentChanges Changes => story.Changes;

    private HomeRecord Home => story.Home;

    public Verdict Verdict()
    {
        Verdict speed = OfSpeed();
        if (Interruption() is { } stop)
        {
            string until = speed.Kind == VerdictKind.Slower ? $"; until then, {Lower(speed.Headline)}" : "";
            return Sentence(stop with
            {
                Headline = stop.Headline + until,
                Detail = $"{stop.Detail} {(until == "" ? $"Until then: {Lower(speed.Headline)}. " : "")}{speed.Detail}",
                IsOutOfDate = true,
            });
        }

        speed = OfHeldSlowing() ?? speed;
        bool allClear = speed.Kind is VerdictKind.NoChange or VerdictKind.Faster;
        speed = (allClear ? WhyNoAllClear() : null) ?? speed;
        if (speed.Kind == VerdictKind.Slower && Home.Household.Doubt is { } doubt)
        {
            speed = speed with { Headline = $"{speed.Headline}, though it may be someone else's change, since {doubt.Reason}" };
        }

        bool ended = !Home.IsLive && Changes.LastDay is not null && Home.EndDate.PlusDays(NetChange.LeastDays) < Home.Today;
        string[] notes = [.. Notes().Select(note => $"{note.Sentence}.")];
        string? caveat =
            Notes().FirstOrDefault(note => note.Clause is not null && (speed.Kind == VerdictKind.NoChange || note.IsNews)).Clause;
        string asOf = ended && speed.Kind == VerdictKind.NoChange ? $" up to {InWords(Home.EndDate)}" : "";
        return Sentence(speed with
        {
            Headline = speed.Headline + (speed.Headline.EndsWith("found", StringComparison.Ordinal) ? asOf : "")
                + (caveat is null ? "" : $"{(speed.Kind is VerdictKind.NoChange or VerdictKind.Faster ? ", but" : ";")} {caveat}"),
            Detail = string.Join(' ', [speed.Detail, .. notes])
                + (ended ? $" The recording ends on {InWords(Home.EndDate)}, and all this is as of that day." : ""),
            IsOutOfDate = ended,
        });
    }

    private static Verdict Sentence(Verdict verdict) => verdict with
    {
        Headline = $"{verdict.Headline}.",
        Detail = string.Join(' ', verdict.Detail.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
    };

    private static Verdict CannotTell(string headline, string detail) => new(VerdictKind.CannotTell, headline, detail);

    private static string Between(SpeedInterval interval) => $"between {Signed(interval.Low)} and {Signed(interval.High)}";

    private static string Signed(double size) => $"{CmS(Math.Abs(size), 0)} cm/s {(size < 0 ? "slower" : "faster")}";

    private static string Grade(double size, SpeedInterval interval)
    {
        string likely = $"The true amount is likely {CmS(size < 0 ? interval.Negated() : interval, 0)} cm/s.";
        return Math.Round(Math.Abs(size) * 100) switch
        {
            >= SubstantialCmS => $"A change of {SubstantialCmS} cm/s or more is substantial. {likely}",
            >= SmallCmS => $"That is a small change ({SmallCmS} cm/s counts as small, {SubstantialCmS} as substantial). {likely}",
            _ => $"That is less than the {SmallCmS} cm/s that counts as a small change. {likely}",
        };
    }

    private Verdict OfSpeed()
    {
        if (Changes.Episodes.FirstOrDefault(episode => episode is { Kind: EpisodeKind.Dip, UnderWay: true }) is { } dip)
        {
            return new(VerdictKind.Slower, story.Tell(dip), $"It is too soon to tell whether that will last. {Earlier(null)}");
        }

        Episode? loss = story.Lasting.LastOrDefault(episode => episode.IsSlowing);
        Episode? newest = story.Lasting.LastOrDefault();
        NetChange? net = Changes.Overall;
        if (loss is not null && story.After(loss).MadeGood is null)
        {
            return new(VerdictKind.Slower, story.Tell(loss) + story.Total(loss), $"{Sureness(loss)} {Heading()} {Earlier(loss)}");
        }

        string standing = net is null ? "" : $"The latest speed is {Between(net.Interval)} than at the start.";
        return net switch
        {
            null => new(
                VerdictKind.TooEarly,
                $"It is too early to tell whether {Lower(story.Walking)} speed is changing",
                Changes.History is null
                    ? string.Join(' ', Changes.Lacks)
                    : $"The first four weeks are the baseline. No sudden loss has shown in {Count(Changes.DaysWithWalks, "day")} with "
                        + "walks."),
            { Interval.High: < 0, Size: <= -LeastNet } when loss is not null =>
                new(VerdictKind.Slower, story.Tell(loss) + story.Total(loss), $"{Heading()} {Earlier(loss)}"),
            { Interval.High: < 0, Size: <= -SmallCmS / 100 } or { Size: <= -DoubtfulNet } => new(
                VerdictKind.Slower,
                $"{story.Walking} {(net.Interval.High < 0 ? "is" : "may be")} {Amount(net.Size)} slower than at the start",
                $"{standing} No one day marks the start of that, so it may pass."),
            { Interval.Low: > 0, Size: >= SmallCmS / 100 }
                when IsOwnGain(newest) && (loss is null || loss.Size + story.After(loss).Regained > DoubtfulNet) => new(
                VerdictKind.Faster,
                newest is null ? $"{story.Walking} is {Amount(net.Size)} faster than at the start" : story.Tell(newest),
                $"{standing} {Heading()} {Earlier(newest)}"),
            { Interval.Low: > 0, Size: >= LeastClearGain } when !IsOwnGain(newest) && newest is { Size: >= LeastClearGain } => CannotTell(
                $"{story.Walking} seems {Amount(newest.Size)} faster since {InWords(newest.From)}, but who walks may have changed then",
                "Someone else's walks can hide a slowing. Ask who walks there, or time a walk in person."),
            _ when loss is not null => new(VerdictKind.NoChange, story.Tell(loss), $"{standing} {Earlier(loss)}"),
            _ => OfNoChange(net, standing),
        };
    }

    // Where others walk too, a few of their walks pass for a gain. It must then be large, and apart from anyone's coming or going.
    // A gain that comes with fewer walks is as a rule the leaving of someone slower.
    private bool IsOwnGain(Episode? gain)
    {
        bool IsApart(LocalDate onset) => gain is not null && Math.Abs(Period.DaysBetween(onset, gain.From)) > NewsDays;
        return Changes.FewerWalks.All(fewer => !fewer.Holds || IsApart(fewer.Onset))
            && ((Home.Household.Changes.Count == 0 && story.Person.Name is null)
                || (gain is { Size: >= LeastClearGain } && Home.Household.Changes.All(change => IsApart(change.Onset))));
    }

    // A slowing that has been raised and still stands is the more certain news.
    private Verdict? OfHeldSlowing() => Changes.Held is { } held
        && !Changes.Episodes.Any(loss => loss is { Size: < 0, Detected: not null }
            && (loss.Lasts ? story.After(loss).MadeGood is null : loss.UnderWay))
            ? CannotTell(
                $"{story.Walking} has seemed slower since {InWords(held.Onset)}, but that may be someone else's doing, since "
                    + (Home.Household.Doubt?.Reason ?? "there have also been more walks than usual"),
                $"The walks were {Amount(held.Size)} slower than before. Ask who walks there, or time a walk in person.")
            : null;

    private Verdict OfNoChange(NetChange net, string standing)
    {
        // A change of this many half-widths of the 95% interval falls outside it four times in five.
        const double SeenHalfWidths = 1.43;
        double halfWidthCmS = 100 * (net.Interval.High - net.Interval.Low) / 2;
        double seenCmS = Math.Ceiling(Math.Max(100 * LeastNet, SeenHalfWidths * halfWidthCmS));
        return halfWidthCmS > SubstantialCmS
            ? CannotTell(
                $"{story.Walking} speed is too uneven, or too seldom measured, to tell whether it has changed",
                $"{standing} Only a change of {Number(seenCmS)} cm/s or more would very likely have shown. A timed walk would tell more.")
            : new(
                VerdictKind.NoChange,
                $"No lasting change in {Lower(story.Walking)} speed has been found",
                $"{standing} A change of {Number(seenCmS)} cm/s or more would very likely have shown; a smaller one could be missed.");
    }

    // Why nothing can be said of the present.
    private Verdict? Interruption()
    {
        if (story.Person.GoneSince is { } gone)
        {
            return CannotTell($"{story.Who} has not been seen walking since {InWords(gone)}", "Ask whether they are away or in bed.");
        }

        if (Changes.LastDay is not { } last)
        {
            return null;
        }

        if (story.SpeedsStopped() is not null)
        {
            string[] silent = [.. story.Sight.SilentSensors.Select(one => one.Sensor)];
            return silent.Length > 0
                ? CannotTell(
                    $"No speed has been measured since {InWords(last)}, because line sensor{(silent.Length > 1 ? "s" : "")} {List(silent)} "
                        + $"{(silent.Length > 1 ? "have" : "has")} fallen silent",
                    "The line's other sensors still fire, so this says nothing of the resident. Check the batteries or the cables.")
                : CannotTell(
                    $"No walk has been measured since {InWords(last)}, though there is still movement in the home",
                    "Either the person has stopped walking under the line, or the line has failed. Check both.");
        }

        if (story.Absences.All is not [.., { UnderWay: true } absence])
        {
            return null;
        }

        string since = InWords(absence.IsKnown ? absence.From : Home.Calendar.DateOf(absence.Range.FromUtcMs));
        return absence.IsKnown
            ? CannotTell($"The resident has been away since {since}, so there is no present speed", "Those days are listed as an absence.")
            : CannotTell(
                $"No movement has been heard for {absence.Length}, since {since}",
                "Find out whether the resident is away, and check the gateway's power and network. This is no fall alarm.");
    }

    private Verdict? WhyNoAllClear()
    {
        const int DaysAfterReturn = 4;
        DaySeries series = Changes.History!.Series;
        string walking = Lower(story.Walking);
        if (Home.Household.Doubt is { } doubt)
        {
            return CannotTell(
                $"It cannot be told whether {walking} has changed, since {doubt.Reason}",
                "The walks under the line may be someone else's, which can hide a slowing. Ask who walks there, or time a walk in person.");
        }

        if (UnbridgedChange() is { } change && (change.DuringGap || change.DaysSince < StepWatch.LeastDays))
        {
            return CannotTell(
                $"It cannot be told whether {walking} has changed, since the line changed "
                    + (change.DuringGap ? $"while no walks were measured, before {InWords(change.Date)}" : $"on {InWords(change.Date)}"),
                "Nothing links the speeds since then to those before. Time a walk in person, and compare it with an earlier one. "
                    + "A change from here on will show.");
        }

        if (Changes.History.SuspectedLoss() is { } low)
        {
            return CannotTell(
                $"{story.Walking} has been slower since {InWords(series[low.Curve.Start].Date)}, but it is too soon to tell whether "
                    + "that is chance",
                $"Those days were {Amount(low.Size)} below the level before them. Look again in a week.");
        }

        const string AfterStay = "People often come home slower from a stay in hospital. Look again in a week.";
        if (story.Absences.All.LastOrDefault(absence => absence.Days >= NetChange.LeastDays) is { } away
            && series.Count - series.FirstFrom(away.Through) < DaysAfterReturn)
        {
            return CannotTell(
                $"It is too soon to tell how {walking} has been since {away.Length} away, up to {InWords(away.Through)}", AfterStay);
        }

        // A home in which someone else went on walking has no absence.
        int back = Enumerable.Range(series.Count - DaysAfterReturn + 1, DaysAfterReturn - 1)
            .LastOrDefault(day => series[day].Number - series[day - 1].Number > NetChange.LeastDays);
        return back == 0 ? null : CannotTell(
            $"It is too soon to tell how {walking} has been since {InWords(series[back].Date)}, after "
                + $"{Count(series[back].Number - series[back - 1].Number - 1, "day")} in which it was not measured",
            AfterStay);
    }

    // The latest new set-up of the last year. The days on either side are taken to share a level, which is no safe guess across a gap.
    private (LocalDate Date, bool DuringGap, int DaysSince)? UnbridgedChange()
    {
        const int LeastGapDays = 3;
        if (Changes.History?.Series is not { } series)
        {
            return null;
        }

        (LocalDate Date, bool DuringGap, int DaysSince)[] changes =
        [
            .. from day in Enumerable.Range(1, series.Count - 1)
               where series[day].Setup != series[day - 1].Setup && series[day].Date.PlusYears(1) > series[^1].Date
               select (series[day].Date, series[day].Number - series[day - 1].Number > LeastGapDays, series.Count - day),
        ];
        return changes.Length == 0 ? null : changes.LastOrDefault(change => change.DuringGap, changes[^1]);
    }

    private static string Sureness(Episode loss) => loss switch
    {
        { Confirmed: false } => "The days since then are too few, or too uneven, to confirm it. Look again in a week.",
        { Size: { } size, Interval: { } interval } =>
            Grade(size, interval) + (loss.Detected is { } day ? $" It was noticed on {InWords(day)}." : ""),
        _ => "",
    };

    private string Heading() => (Changes.Course, story.Lasting.LastOrDefault(episode => episode.UnderWay)) switch
    {
        (Course.Falling, { Days: >= 180 } decline) =>
            $"It is still falling, by {Amount(decline.Size * Term.DaysInYear / decline.Days)} a year.",
        (Course.Falling, _) => "It is still falling.",
        (Course.Recovering or Course.Rising, _) => "It is still rising.",
        (Course.Steady, _) when story.Lasting.Length > 0 => "It has been steady since.",
        _ => "",
    };

    // The two changes before the one in the headline, the newer first. A recovery is told with its loss.
    private string Earlier(Episode? told) => string.Concat(
        story.Lasting.TakeWhile(episode => episode != told)
            .Where((episode, index) => episode.IsSlowing || !story.Lasting[..index].Any(other => other.IsSlowing))
            .Reverse().Take(2)
            .Select(episode => $"Before that, {Lower(story.Tell(episode)).Replace(" has ", " had ", StringComparison.Ordinal)}. "))
        .TrimEnd();

    // What else a reader should know, the most pressing first. A clause is given for what may go in the headline.
    private IEnumerable<(string Sentence, string? Clause, bool IsNews)> Notes()
    {
        if (Changes.Episodes.FirstOrDefault(episode => episode is { Kind: EpisodeKind.Dip, UnderWay: false }) is { } dip
            && IsNews(dip.Through))
        {
            yield return ($"{story.Tell(dip)}, and has come back", $"there were {Count(dip.Days, "slow day")} from {InWords(dip.From)}",
                true);
        }

        string whose = story.Person.Name is null ? "" : "their ";
        if (Changes.FewerWalks.LastOrDefault(change => change.Holds) is { } fewer)
        {
            yield return (story.FewerWalks(fewer), $"{whose}walks have become fewer since {InWords(fewer.Onset)}", IsNews(fewer.Detected));
        }

        if (story.Absences.All.LastOrDefault(absence => !absence.IsKnown) is { } still && IsNews(still.Through)
            && !story.Lasting.Any(episode => story.AbsenceBefore(episode) == still))
        {
            string clause = $"nobody was seen to move for {still.Length} from {InWords(Home.Calendar.DateOf(still.Range.FromUtcMs))}";
            yield return (
                $"N{clause[1..]}, which is unusual for this home. The person was away or lay still, or the system was off. "
                    + "This is no fall alarm",
                story.Person.Name is null && still.Through.PlusDays(NetChange.LeastDays) > Home.EndDate ? clause : null,
                false);
        }

        if (Changes.MoreStops.LastOrDefault(change => change.Holds) is { } stops)
        {
            yield return (story.MoreStops(stops), $"{whose}stops have become more frequent since {InWords(stops.Onset)}", false);
        }

        if (Changes.MoreVariable.LastOrDefault(change => change.Holds) is { } variable)
        {
            yield return (story.MoreVariable(variable), $"it has become more variable since {InWords(variable.Onset)}", false);
        }

        if (story.Sight.Spells is [.., var dull] && dull.Through.PlusYears(1) > Home.EndDate)
        {
            yield return (EpisodeConditions.Tell(dull), dull.UnderWay ? "the line's sensors are missing many passes" : null, false);
        }

        if (UnbridgedChange() is { DuringGap: false, DaysSince: >= StepWatch.LeastDays } change)
        {
            yield return (
                $"Nothing links the speeds before and after {InWords(change.Date)}, so the person is taken not to have changed on that day",
                $"one on {InWords(change.Date)}, when the line changed, would not have shown",
                false);
        }

        bool IsNews(LocalDate date) => date.PlusDays(NewsDays) > Home.EndDate;
    }
}
