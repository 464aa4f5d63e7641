using Gait.Analysis.Days;
using Gait.Analysis.Series;

namespace Gait.Analysis.Episodes;

/// <summary>Watches how often a resident walks, how often they stop, and how much their walks vary. No alarm uses a later day.</summary>
internal static class Habits
{
    private const int UsualDays = 365;

    private static readonly WatchRules VariableRules =
        new([(0.06, 0.4), (0.12, 0.4), (-0.05, 0.1), (-0.1, 0.1)], Threshold: 3000, LeastDaysAfter: 5);

    public static List<HabitChange> FewerWalks(DayCount[] passes) => Watch(passes, rate => 0.6 * rate, threshold: 6.6);

    public static List<HabitChange> MoreStops(DayCount[] stops) => Watch(stops, rate => Math.Max(2 * rate, rate + 0.15), threshold: 9);

    /// <summary>
    /// Uses the watch that follows the speed. The variation is scaled by the person's first days, so that half as much again is a change
    /// of 0.1.
    /// </summary>
    public static List<HabitChange> MoreVariable(IReadOnlyList<ResidentDay> all)
    {
        const double Scale = 0.2;
        const double LeastUsual = 0.02;
        const double VarianceOfTwoWalks = 0.75;
        ResidentDay[] days = [.. all.Where(day => day is { Variation: not null, Others: not OtherWalkers.Found })];
        double usual = Math.Max(LeastUsual, days.Take(StepWatch.LeastDays).Average(day => day.Variation) ?? 0);

        // A spread's error grows with the spread.
        List<Reading> readings = [];
        double lately = Scale;
        foreach (ResidentDay day in days)
        {
            double value = Scale * day.Variation.GetValueOrDefault() / usual;
            double variance = VarianceOfTwoWalks * lately * lately / (day.MeasuredWalks - 1);
            readings.Add(new Reading(day.Date, day.MeasuredWalks, value, variance, day.Setup));
            lately += (Math.Min(value, 3 * Math.Max(Scale, lately)) - lately) / NetChange.Days;
        }

        // Steps either way move the level, but only one that leaves the usual value is told.
        var series = DaySeries.Of(readings);
        List<HabitChange> changes = [];
        int since = 0;
        foreach (Step step in StepWatch.Run(series, VariableRules).Where(step => step.Sign > 0))
        {
            // The latest year follows a slow drift and would hide it, so the first year counts where it is lower.
            double before =
                Math.Min(Mean(Math.Max(since, step.Onset - UsualDays), step.Onset), Mean(since, Math.Min(since + UsualDays, step.Onset)));
            double after = Mean(step.Onset, step.Raised + 1);
            if (after - before >= HabitChange.LeastShare * before)
            {
                double present = Mean(Math.Max(step.Onset, series.Count - NetChange.Days), series.Count);
                changes.Add(new HabitChange(series[step.Raised].Date, series[step.Onset].Date, before, after, present));
                since = step.Onset;
            }
        }

        return changes;

        double Mean(int from, int until) => series.Days[from..until].Average(day => day.Value) * usual / Scale;
    }

    // Page's cumulative sum of log likelihood ratios, for the changed rate against the usual one.
    private static List<HabitChange> Watch(DayCount[] days, Func<double, double> changed, double threshold)
    {
        const int LatestDays = 120;
        const int LeastDays = 5;

        // One day, such as a long outing, is never more than this much of the evidence.
        const double MostOfThreshold = 0.28;
        List<HabitChange> changes = [];
        bool fall = changed(1) < 1;
        (int since, int onset, double sum) = (0, StepWatch.LeastDays, 0);
        (CountRate usual, int learnAgain) = (default, 0);
        for (int today = onset; today < days.Length; today++)
        {
            if (today == onset && today >= learnAgain)
            {
                // The latest months follow a slow drift and would hide it, so the first year counts where the change from it is larger.
                var first = CountRate.Of(days.AsSpan(since..Math.Min(onset, since + UsualDays)));
                var latest = CountRate.Of(days.AsSpan(Math.Max(since, onset - LatestDays)..onset));
                usual = first.Rate > latest.Rate == fall ? first : latest;
                learnAgain = today + LeastDays;
            }

            // The usual rate is itself uncertain, so it is moved toward the change by one standard error.
            CountRate doubted = usual with { Rate = usual.Rate * (1 + (fall ? -usual.Error : usual.Error)) };
            sum += Math.Min(MostOfThreshold * threshold, doubted.LogRatio(days[today], changed(usual.Rate)));
            if (sum <= 0)
            {
                (onset, sum) = (today + 1, 0);
            }
            else if (sum >= threshold && today + 1 - onset >= LeastDays)
            {
                // The sum began where the expected change fits best. The change that is seen can be larger, and later.
                onset = Enumerable.Range(onset, today + 2 - LeastDays - onset).MaxBy(first => LogRatioOfOwnRate(first, today + 1));
                double present = Rate(Math.Max(onset, days.Length - NetChange.Days), days.Length);
                changes.Add(new HabitChange(days[today].Date, days[onset].Date, usual.Rate, Rate(onset, today + 1), present));
                (since, onset, sum) = (today + 1, today + 1 + StepWatch.LeastDays, 0);
                today = onset - 1;
            }
        }

        return changes;

        double LogRatioOfOwnRate(int from, int until)
        {
            double rate = Math.Max(Rate(from, until), 0.01);
            return days[from..until].Sum(day => usual.LogRatio(day, rate));
        }

        double Rate(int from, int until) => days[from..until].Sum(day => day.Count) / days[from..until].Sum(day => day.Exposure);
    }
}
