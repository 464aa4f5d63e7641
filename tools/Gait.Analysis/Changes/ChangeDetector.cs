namespace Gait.Analysis.Changes;

/// <summary>
/// Page's CUSUM for an unknown level. After each day it asks, of every earlier day, how much likelier the data are if
/// the speed stepped there. A slow drift ends up as a step between its earlier and later days, so it is found too.
/// </summary>
internal static class ChangeDetector
{
    /// <summary>The days with walks before the first alarm can be raised.</summary>
    public const int LeastDays = 14;

    /// <summary>How far back it looks, in days with walks.</summary>
    public const int MostDays = 2 * MostDaysAfter;

    private const int LeastDaysBefore = 7;
    private const int LeastDaysAfter = 2;
    private const int MostDaysAfter = 365;

    /// <summary>In SDs. One odd day, however odd, is then too little for an alarm.</summary>
    private const double OddDayLimit = 3;

    /// <summary>The likelihood ratio that raises an alarm in a typical home. The `changes` benchmark measures it.</summary>
    private const double TypicalThreshold = 100;

    private const double LeastThreshold = 50;
    private const double DaysToFullThreshold = 100;

    /// <summary>
    /// The clinically small and substantial changes, in m/s. A slowing matters more, so it has more of the weight.
    /// </summary>
    private static readonly (double Size, double Weight)[] Sizes = [(-0.05, 0.7), (-0.10, 0.15), (0.05, 0.1), (0.10, 0.05)];

    public static (List<Alarm> Alarms, Noise Noise) Run(WalkingDay[] days)
    {
        List<Alarm> alarms = [];
        var tracker = new NoiseTracker();
        for (int today = 0; today < days.Length; today++)
        {
            tracker.Add(days[today]);
            if (today + 1 < LeastDays)
            {
                continue;
            }

            // After an alarm the new level is the baseline, and only a later change counts.
            Alarm? last = alarms.LastOrDefault();
            int from = Math.Max(last?.NewLevel ?? 0, today + 1 - MostDays);
            int firstStep = Math.Max(last is null ? LeastDaysBefore : last.Raised + 1, today + 1 - MostDaysAfter);
            var watched = new ArraySegment<WalkingDay>(days, from, today + 1 - from);
            double threshold = Threshold(watched, tracker.Noise, daysSoFar: today + 1);
            if (FindStep(new StepRegression(watched, tracker.Noise, OddDayLimit), firstStep - from, threshold) is { } step)
            {
                // Of two guesses at the onset the later is safer: an old day in the new level would raise the alarm again.
                ChangeEstimate estimate = ChangeFit.Of(new StepRegression(watched, tracker.Noise), today - from, SizePrior.AtAlarm);
                int onset = Array.FindIndex(days, from, day => day.Date == estimate.Onset);
                alarms.Add(new Alarm(Math.Max(from + step, onset), today, tracker.Noise, estimate));
            }
        }

        return (alarms, tracker.Noise);
    }

    // False alarms come in proportion to what a day can tell, and to the days that could be an onset. The threshold
    // follows both, so that a busy home is not flooded with them and a new home is not slow to notice.
    private static double Threshold(ArraySegment<WalkingDay> days, Noise noise, int daysSoFar)
    {
        double information = days.Average(day => 1 / noise.VarianceOf(day.N)) * Noise.Typical.VarianceOf(Noise.TypicalWalks);
        double threshold = TypicalThreshold * Math.Max(1, information) * Math.Min(1, daysSoFar / DaysToFullThreshold);
        return Math.Max(LeastThreshold, threshold);
    }

    private static int? FindStep(StepRegression regression, int firstStep, double threshold)
    {
        int? best = null;
        double bestRatio = threshold;
        double leastSquaredZ = 2 * Math.Log(threshold);
        for (int step = firstStep; step <= regression.Count - LeastDaysAfter; step++)
        {
            Contrast contrast = regression.Step(step);
            if (contrast.Score * contrast.Score < leastSquaredZ * contrast.Precision)
            {
                // Not even the best-fitting size would do.
                continue;
            }

            double ratio = 0;
            foreach ((double size, double weight) in Sizes)
            {
                ratio += weight * Math.Exp(contrast.LogRatio(size));
            }

            if (ratio > bestRatio)
            {
                (best, bestRatio) = (step, ratio);
            }
        }

        return best;
    }
}
