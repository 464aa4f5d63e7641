using Gait.Analysis.Series;
using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>A few days on which the walks were both slower and fewer.</summary>
/// <param name="Episode">Its days and its depth.</param>
/// <param name="Decided">The day on which it is known to have passed or to last. Until then no slowing is raised beside it.</param>
/// <param name="Passed">Whether the speed had come back by that day.</param>
internal sealed record Dip(Episode Episode, LocalDate Decided, bool Passed)
{
    /// <summary>Whether it stayed, and so was the start of something else.</summary>
    public bool Lasted => !Passed && !Episode.UnderWay;

    public LocalDate Detected => Episode.Detected.GetValueOrDefault();
}

/// <summary>
/// Watches for an illness: two or three days that are likelier at 73% of the usual speed with half the walks than as the four weeks
/// before them.
/// </summary>
internal static class Dips
{
    private const double SpeedShare = 0.73;
    private const double WalksShare = 0.5;
    private const double LogThreshold = 6.2;

    // Each must have fallen by itself, or a plain slowing or a quiet day would be a dip.
    private const double MostSpeedShare = 0.86;
    private const double MostWalksShare = 0.7;

    private const int WeekDays = 7;

    /// <summary>In m/s. How far a steady person's pace wanders from that of the weeks before.</summary>
    private const double WanderSd = 0.02;

    public static List<Dip> Of(DaySeries series, DayCount[] passes)
    {
        List<Dip> dips = [];
        LocalDate[] dates = Array.ConvertAll(passes, day => day.Date);
        int quietUntil = 0;
        for (int today = StepWatch.LeastDays + 1; today < series.Count; today++)
        {
            if (today >= quietUntil && (Try(today - 2, today) ?? Try(today - 1, today)) is { } dip)
            {
                dips.Add(dip);
                quietUntil = series.FirstFrom(dip.Decided) + (dip.Passed ? 3 : WeekDays);
            }
        }

        return dips;

        Dip? Try(int from, int today)
        {
            // After an absence or a new set-up, the days before are no guide. The watch for steps deals with those.
            int first = Math.Max(0, from - NetChange.Days);
            if (from < StepWatch.LeastDays || series[today].Number - series[from - 3].Number > today - from + 5
                || series[from - StepWatch.LeastDays].Setup != series[today].Setup)
            {
                return null;
            }

            // The last week counts where it was slower, so that the days after a slowing are no dip.
            first = Array.FindIndex(series.Days, first, day => day.Setup == series[today].Setup);
            Fitted usual = Mean(series, first, from);
            usual = usual with { Value = Math.Min(usual.Value, Mean(series, from - WeekDays, from).Value + WanderSd) };
            Fitted now = Mean(series, from, today + 1);
            int counted = Position(series[from].Date);
            if (now.Value > MostSpeedShare * usual.Value || counted < StepWatch.LeastDays - 1)
            {
                return null;
            }

            var rate = CountRate.Of(passes.AsSpan(Math.Max(0, counted - NetChange.Days)..counted));
            DayCount[] Counted(int last) => passes[counted..Position(series[last].Date.PlusDays(1))];
            double WalksUpTo(int last) => Counted(last).Sum(day => day.Count) / Counted(last).Sum(day => rate.Rate * day.Exposure);

            double logRatio = Counted(today).Sum(day => rate.LogRatio(day, WalksShare * rate.Rate))
                + LogRatio(now.Value - usual.Value, (SpeedShare - 1) * usual.Value, now.Variance + usual.Variance + (WanderSd * WanderSd));
            return WalksUpTo(today) <= MostWalksShare && logRatio >= LogThreshold ? Follow(series, from, today, usual, WalksUpTo) : null;
        }

        int Position(LocalDate date) => Array.BinarySearch(dates, date) is var found && found < 0 ? ~found : found;
    }

    // The dip runs over the days that lie nearer to its own level than to the usual one. It has passed after two days that do not. It
    // has lasted if the speed is still low on its sixth day, or when the walks are as many as usual again.
    private static Dip Follow(DaySeries series, int from, int today, Fitted usual, Func<int, double> walksUpTo)
    {
        const int MostDays = 5;
        const double UsualWalksShare = 0.85;
        double halfway = (usual.Value + Mean(series, from, today + 1).Value) / 2;
        (int last, int through, bool passed, bool lasted) = (today - 1, today, false, false);
        while (!passed && !lasted && last + 1 < series.Count)
        {
            last++;
            through = Enumerable.Range(today - 1, last - today + 2)
                .MaxBy(end => Enumerable.Range(from, end + 1 - from).Sum(day => (halfway - series[day].Value) * WeightOf(series[day])));
            passed = through <= last - 2;
            lasted = through == last && (last - from >= MostDays || walksUpTo(last) > UsualWalksShare);
        }

        from += from + 1 < through && series[from].Value > halfway ? 1 : 0;
        Fitted low = Mean(series, from, through + 1);
        var size = new Fitted(low.Value - usual.Value, low.Variance + usual.Variance + (WanderSd * WanderSd));
        var episode = new Episode(EpisodeKind.Dip, series[from].Date, series[through].Date)
        {
            Size = size.Value,
            Interval = size.Interval,
            SpeedBefore = usual.Value,
            Detected = series[today].Date,
            UnderWay = !passed && !lasted,
            WalksShare = walksUpTo(through) <= MostWalksShare ? walksUpTo(through) : null,
        };
        return new Dip(episode, series[last].Date.PlusDays(episode.UnderWay ? 1 : 0), passed);
    }

    private static double LogRatio(double seen, double expected, double variance) => expected * (seen - (expected / 2)) / variance;

    private static double WeightOf(Reading day) => 1 / (day.SamplingVariance + day.Scatter);

    private static Fitted Mean(DaySeries series, int from, int until)
    {
        (double sum, double weight) = (0, 0);
        foreach (Reading day in series.Days.AsSpan(from..until))
        {
            (sum, weight) = (sum + (WeightOf(day) * day.Value), weight + WeightOf(day));
        }

        return new Fitted(sum / weight, 1 / weight);
    }
}
