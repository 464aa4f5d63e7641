using Gait.Analysis.Episodes;
using Gait.Analysis.Series;

namespace Gait.Analysis.Changes;

/// <summary>Raises the changes of speed, and measures each as it stood on its day.</summary>
internal static class SpeedWatch
{
    /// <summary>How far back a change's size looks, in days with walks.</summary>
    private const int MostDays = 730;

    /// <summary>
    /// The clinically small and substantial changes, in m/s. A slowing matters more, so it has nearly all of the weight,
    /// and a false speeding up would also be followed by a false slowing.
    /// </summary>
    private static readonly WatchRules Rules = new(
        [(-0.05, 0.32), (-0.10, 0.7), (-0.20, 0.1), (0.05, 0.005), (0.10, 0.03), (0.20, 0.015)], Threshold: 325, LeastDaysAfter: 2)
    {
        AllowsForRecovery = true,
    };

    /// <summary>Each estimate runs through the day on which its change was raised.</summary>
    public static List<ChangeEstimate> Run(DaySeries all, IReadOnlyList<Dip> dips)
    {
        // Nothing is raised while a dip is undecided, so leaving out one that has passed alters no earlier alarm.
        DaySeries series = all.Without(day => dips.Any(dip => dip.Passed && dip.Detected <= day.Date && day.Date <= dip.Episode.Through));
        List<Step> steps = StepWatch.Run(series, Rules, day => dips.Any(dip => dip.Detected <= day.Date && day.Date < dip.Decided));
        return [.. steps.Select((_, index) => Measure(series, steps[..(index + 1)]))];
    }

    private static ChangeEstimate Measure(DaySeries series, List<Step> steps)
    {
        const double FadingDays = 20;
        Step step = steps[^1];
        int earliest = Math.Max(0, step.Raised + 1 - MostDays);
        DaySeries known = series.Slice(earliest, step.Raised + 1);
        Term[] terms =
        [
            .. RecoveriesFrom(earliest),
            .. steps.Where(one => one.Onset > earliest).SelectMany(TermsOf),
        ];
        int from = Math.Max(earliest, steps.Count > 1 ? steps[^2].Onset : 0);
        return ChangeFit.Of(series.Slice(from, step.Raised + 1), new HomeNoise(known, terms), step.Sign, RecoveriesFrom(from));

        Term[] RecoveriesFrom(int first) =>
            Array.ConvertAll(step.Recoveries, term => term with { Values = term.Values[first..(step.Raised + 1)] });

        Term[] TermsOf(Step one)
        {
            int onset = series[one.Onset].Number;
            return one.Sign < 0 ? [Term.Step(known, onset), Term.Fading(known, onset, FadingDays)] : [Term.Step(known, onset)];
        }
    }
}
