using Gait.Analysis;
using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>
/// How the speed stands against the person's own baseline, in plain words. Only the net change decides between slower and
/// faster, so a partial recovery is never told as a speeding up.
/// </summary>
/// <param name="Headline">One sentence.</param>
/// <param name="Detail">How surely, and what has happened lately.</param>
/// <param name="Slower">Whether it tells of a slowing.</param>
internal sealed record Verdict(string Headline, string Detail, bool Slower = false)
{
    private const string Baseline = "at the start";
    private const double SmallCmS = 5;
    private const double SubstantialCmS = 10;

    /// <summary>In m/s. A net change this large is never called no change, however wide its interval.</summary>
    private const double DoubtfulChange = 0.07;

    /// <summary>A change of this many half-widths of the 95% interval falls outside it four times in five.</summary>
    private const double SeenHalfWidths = 1.43;

    private const int DaysWithoutWalks = 7;

    /// <summary>Sunlight makes a few firings a day in an empty home.</summary>
    private const int FiringsOfADayAtHome = 10;

    /// <summary>The one change that the net figure stands for, if it is so simple.</summary>
    public Change? Explains { get; init; }

    /// <summary>Whether the walks have stopped while someone goes on moving about the home.</summary>
    public bool WalksStopped { get; init; }

    public static Verdict Of(HomeAnalyses analyses)
    {
        Observations observations = analyses.Observations;
        if (analyses.Changes.DaysWithWalks > 0)
        {
            Verdict verdict = Of(analyses.Changes);
            return LastWalkBeforeStop(observations) is not { } last ? verdict : verdict with
            {
                Headline = $"No walk has been measured since {InWords(last)}, though there is still movement in the home.",
                Detail = "Either the person has stopped walking under the sensor line, or the line has failed. "
                    + $"This is how things stood on that day. {verdict.Headline} {verdict.Detail}",
                WalksStopped = true,
            };
        }

        return observations.History.Walks.Count + observations.LeftOut.UndatedWalks > 0
            ? new Verdict("None of the measured walks can be used.", observations.LeftOut.Describe())
            : RoomSummary.Of(analyses) ?? new Verdict("No walks have been measured.", string.Join(' ', analyses.Changes.Lacks));
    }

    public static Verdict Of(ChangesResult result)
    {
        if (result.Recent is not { } recent)
        {
            return new Verdict("It is too early to tell whether the speed is changing.", string.Join(' ', result.Lacks));
        }

        // A slowing that is new, or that still stands, is told even where the net change cannot show it.
        Change? slowing = result.Changes.LastOrDefault(change => change.Holds || IsNew(change, result)) is { Size: < 0 } last ? last : null;
        return result.Overall switch
        {
            { Interval.High: < 0, Size: <= -RecentCourse.LeastChange } net => OfSlower(result, net, recent, slowing),
            { Interval.Low: > 0, Size: >= RecentCourse.LeastChange } net => OfFaster(result, net, recent, slowing),
            { Size: < 0 } when recent.Decline is { } decline => new Verdict(
                $"Walking has been slowing gradually, by about {CmS(-decline.Size, 0)} cm/s a year.",
                $"The true rate is likely {CmS(decline.Interval.Negated(), 0)} cm/s a year. The latest weeks alone are not clearly "
                    + $"slower than {Baseline}. {CourseWords(recent with { Decline = null })}",
                Slower: true),
            _ when slowing is not null && IsNew(slowing, result) => new Verdict(
                $"Walking may have slowed since {InWords(slowing.Onset)}.",
                $"The walks up to {InWords(slowing.Detected)} suggested it, but {Unconfirmed(result)} Look again in a week.",
                Slower: true),
            { } net when Standing(result, net, slowing) is { } dip && HasEased(dip, net) => new Verdict(
                $"A slowing that was noticed on {InWords(dip.Detected)} seems to have largely passed.",
                $"Some of it may remain, but {Unconfirmed(result)} {CourseWords(recent)}",
                Slower: true),
            { } net when Standing(result, net, slowing) is { } earlier => new Verdict(
                $"Walking may have slowed by about {CmS(-net.Size, 0)} cm/s since {InWords(earlier.Holds ? earlier.Review.Onset : earlier.Onset)}.",
                $"A slowing was noticed on {InWords(earlier.Detected)}, but {Unconfirmed(result)} {CourseWords(recent)}",
                Slower: true)
            { Explains = Sole(result, net) },
            { Size: <= -DoubtfulChange } net => new Verdict(
                $"Walking may be about {CmS(-net.Size, 0)} cm/s slower than {Baseline}.",
                $"No day raised an alarm, and {Unconfirmed(result)} {CourseWords(recent)}",
                Slower: true),
            { } net when slowing is { Holds: true } && UndoesGain(slowing, result) => new Verdict(
                $"Walking has slowed by about {CmS(-slowing.Review.Size, 0)} cm/s since {InWords(slowing.Review.Onset)}, after a faster spell.",
                $"The latest weeks are {Between(net.Interval)} than {Baseline}. {CourseWords(recent)}",
                Slower: true),
            { Size: >= DoubtfulChange } net => new Verdict(
                $"Walking may be about {CmS(net.Size, 0)} cm/s faster than {Baseline}.",
                $"The speed is not clearly above the baseline: it is {Between(net.Interval)}. {Passed(result)}{CourseWords(recent)}"),
            { } net => OfNoChange(result, net, recent),
            null => new Verdict(
                "It is too early to tell whether the speed is changing.",
                $"The first four weeks are this person's baseline. "
                    + $"No sudden change has shown in {Count(result.DaysWithWalks, "day")} with walks."),
        };
    }

    // Flagged walks count, since they too show that the line is heard and walked under.
    private static LocalDate? LastWalkBeforeStop(Observations observations)
    {
        if (observations.History.Walks.Max(walk => walk.UtcMs) is not { } lastUtcMs)
        {
            return null;
        }

        LocalDate last = observations.Calendar.DateOf(lastUtcMs);
        int daysAtHome = observations.Calendar.ByDay(observations.Firings.Where(firing => firing.UtcMs > lastUtcMs), firing => firing.UtcMs)
            .Count(day => day.Date > last && day.Items.Count >= FiringsOfADayAtHome);
        return daysAtHome >= DaysWithoutWalks ? last : null;
    }

    // A level that was gained and kept for months is the person's own, so its loss is news though the net change is nil.
    private static bool UndoesGain(Change slowing, ChangesResult result) =>
        result.Recent is { Regained: false } && -100 * slowing.Review.Size >= SmallCmS
        && result.Changes.LastOrDefault(change => change.Holds && change != slowing) is { Size: > 0 } gain
        && Period.DaysBetween(gain.Review.Onset, slowing.Review.Onset) > 2 * NetChange.Days;

    // A review fits a lasting change, so it finds none in a deep dip that was soon made good. The alarm's own size tells of that.
    private static string Passed(ChangesResult result) =>
        result.Changes.LastOrDefault(change => change.Size < 0 && (change.Holds || -100 * change.Size >= SubstantialCmS)) is { } slowing
            ? $"A slowing that was noticed on {InWords(slowing.Detected)} has left no clear net change. "
            : "";

    private static bool IsNew(Change change, ChangesResult result) =>
        change == result.Changes[^1] && Period.DaysBetween(change.Detected, change.Review.Through) < NetChange.Days / 2;

    // An alarm that the net change bears out, though its interval cannot confirm it.
    private static Change? Standing(ChangesResult result, NetChange net, Change? slowing) => (100 * net.Size) switch
    {
        <= -SmallCmS => slowing ?? result.Changes.LastOrDefault(change => change.Size < 0),
        <= -100 * RecentCourse.LeastChange => slowing,
        _ => null,
    };

    // Under half of a deep dip is left, and no review confirms that much, so its onset dates no lasting change.
    private static bool HasEased(Change dip, NetChange net) =>
        !dip.Holds && dip.Detected < net.PresentFrom && net.Size > Math.Max(dip.Size / 2, -DoubtfulChange);

    private static string Unconfirmed(ChangesResult result) => result.Overall is { } net
        ? $"the speed is not clearly below the baseline: it is {Between(net.Interval)}."
        : "there are too few days to confirm it.";

    private static string Between(SpeedInterval interval) => $"between {Signed(interval.Low)} and {Signed(interval.High)}";

    private static string Signed(double size) => $"{CmS(Math.Abs(size), 0)} cm/s {(size < 0 ? "slower" : "faster")}";

    private static Verdict OfSlower(ChangesResult result, NetChange net, RecentCourse recent, Change? slowing)
    {
        string amount = $"about {CmS(-net.Size, 0)} cm/s";
        Change? first = FirstBehind(result, net);
        string headline = first switch
        {
            _ when recent.OnlyDecline => $"Walking has slowed gradually, and is {amount} slower than {Baseline}.",
            _ when recent.Regained => $"Walking is {amount} slower than {Baseline}, and has partly recovered.",
            _ when recent.Decline is not null => $"Walking is {amount} slower than {Baseline}, partly by a gradual decline.",
            not null => $"Walking has slowed by {amount} since {InWords(first.Review.Onset)}.",
            _ => $"Walking is {amount} slower than {Baseline}.",
        };
        string how = (first, recent.Decline) switch
        {
            _ when recent.OnlyDecline => "",
            ({ Review.Shape: ChangeShape.Sudden }, _) =>
                $"It slowed suddenly about {InWords(first.Review.Onset)}, which was noticed on {InWords(first.Detected)}. ",
            (not null, _) => $"A slowing was first noticed on {InWords(first.Detected)}. ",
            (null, null) when !result.Changes.Any(change => change.Holds) => "No one day marks its start, so it may be a passing dip. ",
            _ => "",
        };

        // The course rests on confirmed changes alone, so it would call the days of a new alarm steady.
        string course = slowing is { Holds: false } && recent.Course != Course.Falling && first is not null
            ? $"It may have slowed further since {InWords(slowing.Onset)}, which is not yet confirmed. Look again in a week."
            : CourseWords(recent);
        return new Verdict(headline, $"{Grade(net)} {how}{course}", Slower: true) { Explains = Sole(result, net) };
    }

    private static Verdict OfFaster(ChangesResult result, NetChange net, RecentCourse recent, Change? slowing)
    {
        string amount = $"about {CmS(net.Size, 0)} cm/s";
        string headline = (slowing, FirstBehind(result, net)) switch
        {
            (not null, _) => $"Walking is {amount} faster than {Baseline}, but has slowed since {InWords(slowing.Review.Onset)}.",
            (_, { } first) => $"Walking has sped up by {amount} since {InWords(first.Review.Onset)}.",
            _ => $"Walking is {amount} faster than {Baseline}.",
        };
        return new Verdict(headline, $"{Grade(net)} {CourseWords(recent)}", slowing is not null) { Explains = Sole(result, net) };
    }

    private static Verdict OfNoChange(ChangesResult result, NetChange net, RecentCourse recent)
    {
        double seenCmS = Math.Ceiling(100 * Math.Max(RecentCourse.LeastChange, SeenHalfWidths * (net.Interval.High - net.Interval.Low) / 2));
        string? caveat = result.FewerWalks.Any(change => change.Holds) ? "walks have become fewer"
            : result.MoreVariable.Any(change => change.Holds) ? "the speed has become more variable"
            : 100 * (net.Interval.High - net.Interval.Low) / 2 > SubstantialCmS ? "only a large one could have been seen"
            : null;
        return new Verdict(
            $"No lasting change in walking speed has been found{(caveat is null ? "" : $", but {caveat}")}.",
            $"The latest weeks are {Between(net.Interval)} than {Baseline}. "
                + $"A change of {Number(seenCmS)} cm/s or more would very likely have shown; a smaller one could be missed. "
                + Passed(result)
                + (recent is { Course: Course.Falling, Decline: null }
                    ? $"The speed has been drifting down since {InWords(recent.Since)}, so look again in a few weeks."
                    : CourseWords(recent)));
    }

    // The change from which the later ones add up most nearly to the net change.
    private static Change? FirstBehind(ChangesResult result, NetChange net)
    {
        Change[] holding = [.. result.Changes.Where(change => change.Holds)];
        return holding
            .Select((change, i) => (Change: change, Share: holding[i..].Sum(later => later.Review.Size) / net.Size))
            .Where(one => one.Change.Size * net.Size > 0 && one.Share > 0.5)
            .OrderBy(one => Math.Abs(one.Share - 1))
            .Select(one => one.Change)
            .FirstOrDefault();
    }

    private static Change? Sole(ChangesResult result, NetChange net) =>
        result.Recent is { Regained: false, Decline: null } && result.Changes.Where(change => change.Holds).ToArray() is [var only]
        && only.Review.Size >= net.Interval.Low && only.Review.Size <= net.Interval.High ? only : null;

    private static string CourseWords(RecentCourse recent)
    {
        string since = $"since {InWords(recent.Since)}";
        string rate =
            recent.Decline is { } decline ? $"Over the whole record it has fallen by about {CmS(-decline.Size, 0)} cm/s a year. " : "";
        return rate + recent.Course switch
        {
            Course.Falling when recent.Decline is not null => "It is still falling.",
            Course.Falling => $"The speed is still falling, as it has been {since}.",
            Course.Recovering => $"The speed has been recovering {since}.",
            Course.Rising => $"The speed has been rising {since}.",
            Course.Steady => $"The speed has been steady {since}.",
            _ when recent.Decline is not null => "The last months cannot tell whether that goes on.",
            _ => "The recent days are too few or too uneven to tell where the speed is heading.",
        };
    }

    private static string Grade(NetChange net)
    {
        string likely = $"The true amount is likely {CmS(net.Size < 0 ? net.Interval.Negated() : net.Interval, 0)} cm/s.";
        return Math.Round(Math.Abs(net.Size) * 100) switch
        {
            >= SubstantialCmS => $"That is a substantial change ({SubstantialCmS} cm/s or more). {likely}",
            >= SmallCmS => $"That is a small change ({SmallCmS} cm/s counts as small, {SubstantialCmS} as substantial). {likely}",
            _ => $"That is less than the {SmallCmS} cm/s that counts as a small change. {likely}",
        };
    }
}
