using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

internal sealed class ChangesSection(ChangesResult result) : IReportSection
{
    private const int ListedAbsences = 12;

    public string Title => "Changes";

    public void Write(Html html)
    {
        if (result.Noise is { } noise)
        {
            WriteAlarms(html, noise);
        }
        else
        {
            html.Lacks(result.Lacks);
        }

        html.Table(
            [result.Absences.Count > ListedAbsences ? $"The latest {ListedAbsences} absences, from" : "Away or switched off, from",
                "To", "Days"],
            result.Absences.TakeLast(ListedAbsences).Select(one => new[] { InWords(one.From), InWords(one.Through), Number(one.Days) }));
    }

    private static string[] Row(string what, HabitChange change, Func<double, string> figure) =>
        [what + (change.Holds ? "" : ", since passed"), InWords(change.Detected), InWords(change.Onset),
            figure(change.Before), figure(change.Present)];

    private void WriteAlarms(Html html, Noise noise)
    {
        html.Paragraph(result.Changes.Count == 0
            ? "Each day's speed was checked against the days before it, and none raised an alarm."
            : "Each day's speed was checked against the days before it, and these raised an alarm. Each is measured against the level "
                + "just before it, with the later walks too, so they need not add up to the net change. One that is not confirmed "
                + "was chance or has passed, and is given as it stood on its day.");
        Change? told = Verdict.Of(result).Explains;
        html.Table(["Noticed", "Began about", "Change, cm/s", "Likely range", "Kind"],
            result.Changes.Select(change => Row(change, change == told)));
        html.Table(
            ["Habit", "Noticed", "Began about", "Before", "Lately"],
            [
                .. result.FewerWalks.Select(change => Row("Fewer walks a day", change, walks => Number(walks, 1))),
                .. result.MoreVariable.Select(change => Row("More variable speed", change, share => $"{Number(100 * share)}%")),
            ]);
        html.Aside($"The check allows for {CmS(noise.BetweenWalks, 0)} cm/s of variation from walk to walk, {CmS(noise.BetweenDays, 0)} "
            + $"from day to day and {CmS(noise.Wander, 0)} in slower swings (standard deviations, learned from this home). It also watches "
            + "for fewer walks and more variable ones. Chance alone raises an alarm up to once a year, and a passing illness can raise more.");
    }

    // The page gives one figure for one change. The review of a dip that has passed can fit the recovery instead, and read "faster".
    private static string[] Row(Change change, bool toldAtTop)
    {
        ChangeEstimate review = change.Review;
        (double size, SpeedInterval interval) = change.Holds ? (review.Size, review.Interval) : (change.Size, change.Interval);
        string way = size < 0 ? "slower" : "faster";
        SpeedInterval amount = size < 0 ? interval.Negated() : interval;
        return
        [
            InWords(change.Detected),
            InWords(change.Holds ? review.Onset : change.Onset),
            toldAtTop ? $"{way}, as at the top" : $"{CmS(Math.Abs(size), 0)} {way}",
            toldAtTop ? Missing : CmS(amount, 0),
            change.Holds ? Word(review.Shape) : "not confirmed",
        ];
    }
}
