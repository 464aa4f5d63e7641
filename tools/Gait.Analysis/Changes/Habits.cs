using Gait.Analysis.Common;
using Gait.Analysis.Series;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>
/// Watches the number of walks and their variability with the detector that watches their speed. Each is first scaled by the
/// person's own first days, so that halving the walks, or half as much variability again, is a change of about 0.1.
/// </summary>
internal static class Habits
{
    private const int UsualDays = 365;
    private const double WakingMs = 16 * LocalCalendar.HourMs;

    private static readonly WatchRules FewerRules =
        new([(-0.06, 0.4), (-0.13, 0.4), (0.06, 0.1), (0.13, 0.1)], Threshold: 3000, LeastDaysAfter: 5);

    private static readonly WatchRules VariableRules =
        new([(0.06, 0.4), (0.12, 0.4), (-0.05, 0.1), (-0.1, 0.1)], Threshold: 3000, LeastDaysAfter: 5);

    /// <summary>A flagged walk counts too: it is a doubtful speed, but no doubtful walk.</summary>
    public static List<HabitChange> FewerWalks(Observations observations, (LocalDate Date, double Walks)[] atHome, DaySeries means)
    {
        const double Scale = 0.4;
        List<Day> days = [.. Counts(observations, atHome, means)];
        double usual = days.Take(StepWatch.LeastDays).Select(day => day.Value + 0.375).DefaultIfEmpty(1).Average();

        // The root of a Poisson count plus 3/8 has a variance of 1/4, whatever its mean (Anscombe).
        IEnumerable<Reading> readings = days.Select(day => day.Like with
        {
            Value = Scale * Math.Sqrt((day.Value + 0.375) / usual),
            SamplingVariance = Scale * Scale / (4 * usual),
        });
        return Find(days, DaySeries.Of(readings, means.OffsetSds), FewerRules, sign: -1);
    }

    public static List<HabitChange> MoreVariable(WalkingDays walking)
    {
        const double Scale = 0.2;
        const double LeastUsual = 0.02;
        const double VarianceOfTwoWalks = 0.75;
        List<Day> days =
        [
            .. walking.Means.Days.Zip(walking.Speeds, (day, speeds) => (Day: day, Speeds: speeds))
                .Where(one => one.Speeds.Length > 1)
                .Select(one => new Day(one.Day, Variation(one.Speeds), one.Day.Date)),
        ];
        double usual = Math.Max(LeastUsual, days.Take(StepWatch.LeastDays).Select(day => day.Value).DefaultIfEmpty().Average());

        // A spread's error grows with the spread.
        List<Reading> readings = [];
        double lately = Scale;
        foreach (Day day in days)
        {
            double value = Scale * day.Value / usual;
            readings.Add(day.Like with { Value = value, SamplingVariance = VarianceOfTwoWalks * lately * lately / (day.Like.Walks - 1) });
            lately += (Math.Min(value, 3 * Math.Max(Scale, lately)) - lately) / NetChange.Days;
        }

        return Find(days, DaySeries.Of(readings, walking.Means.OffsetSds), VariableRules, sign: 1);
    }

    // The coefficient of variation from the mean difference of all pairs (Gini), which does not depend on the number of walks.
    private static double Variation(double[] speeds)
    {
        int n = speeds.Length;
        double meanDifference = 2 * speeds.Order().Select((speed, rank) => speed * ((2 * rank) - n + 1)).Sum() / n / (n - 1);
        return meanDifference > 0 ? meanDifference * Math.Sqrt(Math.PI) / 2 / speeds.Average() : 0;
    }

    // A day's count is complete only when a later day is heard, and the first day's never is.
    private static IEnumerable<Day> Counts(Observations observations, (LocalDate Date, double Walks)[] atHome, DaySeries means)
    {
        LocalCalendar calendar = observations.Calendar;
        IEnumerable<long> times =
            observations.History.Walks.Select(walk => walk.UtcMs).OfType<long>().Where(utcMs => !observations.Excluded.Contains(utcMs));
        SortedDictionary<LocalDate, double> counts =
            new(calendar.ByDay(times, utcMs => utcMs).ToDictionary(day => day.Date, day => (double)day.Items.Count));

        // A day at home without a walk is a count of none. Less activity than one walk stands for may be sunlight.
        foreach ((LocalDate date, _) in atHome.Where(day => day.Walks >= 1 && day.Date > means[0].Date))
        {
            counts.TryAdd(date, 0);
        }

        (LocalDate Date, double Walks)[] heard = [.. counts.Select(day => (day.Key, day.Value))];
        HashSet<LocalDate> beforeSilence = [.. Silences.In(heard).Select(silence => silence.From.PlusDays(-1))];
        int measured = 0;
        for (int i = 1; i + 1 < heard.Length; i++)
        {
            LocalDate until = beforeSilence.Contains(heard[i].Date) ? heard[i].Date.PlusDays(1) : heard[i + 1].Date;
            for (LocalDate date = heard[i].Date; date < until; date = date.PlusDays(1))
            {
                while (measured + 1 < means.Count && means[measured + 1].Date <= date)
                {
                    measured++;
                }

                // Walks during a visit are not counted, so the rest stand for the whole day.
                double alone = 1 - (observations.Excluded.OverlapMs(calendar.RangeOf(date)) / WakingMs);
                if (alone >= 0.5 && means[measured] is var like && like.Date <= date)
                {
                    var reading = new Reading(date, like.Walks, 0, 0, like.Setup, like.Shares);
                    yield return new Day(reading, date == heard[i].Date ? heard[i].Walks / alone : 0, heard[i + 1].Date);
                }
            }
        }
    }

    // Steps either way move the level, but only one that leaves the usual value is told: the end of a busy fortnight is not.
    private static List<HabitChange> Find(List<Day> days, DaySeries series, WatchRules rules, int sign)
    {
        List<HabitChange> changes = [];
        int since = 0;
        foreach (Step step in StepWatch.Run(series, rules).Where(step => step.Sign == sign))
        {
            // The latest year follows a slow drift and would hide it, so the first year counts where the change from it is larger.
            double latestYear = Mean(Math.Max(since, step.Onset - UsualDays), step.Onset);
            double firstYear = Mean(since, Math.Min(since + UsualDays, step.Onset));
            double before = sign * firstYear < sign * latestYear ? firstYear : latestYear;
            double after = Mean(step.Onset, step.Raised + 1);
            LocalDate detected = days[step.Raised].KnownOn;
            if (sign * (after - before) >= HabitChange.LeastShare * before && detected != changes.LastOrDefault()?.Detected)
            {
                double present = Mean(Math.Max(step.Onset, days.Count - NetChange.Days), days.Count);
                changes.Add(new HabitChange(detected, series[step.Onset].Date, before, after, present));
                since = step.Onset;
            }
        }

        return changes;

        double Mean(int from, int until) => days[from..until].Average(day => day.Value);
    }

    /// <param name="Like">Gives the date and the equipment.</param>
    /// <param name="Value">The count, or the coefficient of variation.</param>
    /// <param name="KnownOn">The first day on which the value was known.</param>
    private sealed record Day(Reading Like, double Value, LocalDate KnownOn);
}
