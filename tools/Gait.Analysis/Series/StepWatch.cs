namespace Gait.Analysis.Series;

/// <summary>
/// Watches a series for changes, one day at a time. It sums, over the steps and ramps that may have begun, how much likelier the
/// data are with that change than without (the Shiryaev-Roberts rule). Each kind of wander counts by how well it has foretold this
/// home's days so far. A recovery is fitted as it goes, so that it is not learned as wander and a later slowing is judged against
/// the level that was regained.
/// </summary>
internal sealed class StepWatch
{
    /// <summary>The days before the first step can be noticed.</summary>
    public const int LeastDays = 14;

    private const int LeastDaysBefore = 7;

    /// <summary>In SDs. A weaker trial adds little to the sum, and is not worth its exponentials.</summary>
    private const double LeastEvidence = 2;

    private const double StepSd = 0.15;
    private const double RampSd = 0.05;

    /// <summary>A change is often noticed before it is complete, and the rest of it is not a second change.</summary>
    private const int SettlingDays = 7;

    private const double SettlingSd = 0.02;

    /// <summary>That of a day of six walks.</summary>
    private const double TypicalForecastVariance = 0.0045;

    private const double DaysToFullThreshold = 140;

    /// <summary>A restart goes through at most this many days again, which keeps the cost linear in the record.</summary>
    private const int MostReplayedDays = 730;

    /// <summary>A recovery is looked for during this many days after the start or a fall, on one day in four.</summary>
    private const int RecoveryDays = 140;

    /// <summary>Together these fit recoveries of three weeks to four months.</summary>
    private static readonly double[] FadingDays = [15, 45];

    private readonly DaySeries _series;
    private readonly WatchRules _rules;

    // For each day, the variance by which the level is known to have moved.
    private readonly double[] _levelVariances;
    private readonly List<Trial> _trials = [];
    private readonly List<Term> _recoveries = [];
    private WanderFilter[] _filters = [];
    private double _forecastVariance = TypicalForecastVariance;
    private double[] _logWeights = [];

    private StepWatch(DaySeries series, WatchRules rules)
    {
        (_series, _rules) = (series, rules);
        _levelVariances = new double[series.Count + SettlingDays];
    }

    /// <param name="series">The days.</param>
    /// <param name="rules">What to look for.</param>
    /// <param name="isHeld">The days on which nothing is raised, though they count as evidence.</param>
    public static List<Step> Run(DaySeries series, WatchRules rules, Predicate<Reading>? isHeld = null) =>
        series.Count < LeastDays ? [] : new StepWatch(series, rules).Run(isHeld ?? (_ => false));

    private List<Step> Run(Predicate<Reading> isHeld)
    {
        List<Step> steps = [];
        int? low = 0;
        Restart(LeastDaysBefore);
        for (int today = LeastDaysBefore; today < _series.Count; today++)
        {
            RenewTrials(today);
            Observe(today);
            if (today + 1 >= LeastDays && !isHeld(_series[today]) && FindChange(today) is ({ } trial, int sign))
            {
                // A ramp is taken as a step at its middle, with a level that was free to drift all along it.
                int days = trial.IsRamp ? today + 1 - trial.Start : 1;
                steps.Add(new Step(trial.Start + (days / 2), today, sign, [.. _recoveries]));
                Array.Fill(_levelVariances, Math.Pow(trial.IsRamp ? RampSd : StepSd, 2) / days, trial.Start, days);
                Array.Fill(_levelVariances, SettlingSd * SettlingSd, today + 1, SettlingDays);
                low = sign < 0 ? steps[^1].Onset : low;
                Restart(today + 1);
            }
            else if (_rules.AllowsForRecovery && low is { } from && IsRecovering(from, today))
            {
                _recoveries.AddRange(FadingDays.Select(days => Term.Fading(_series, _series[from].Number, days)));
                _recoveries.Add(Evenly(_series[from].Number));
                low = null;
                Restart(today + 1);
            }
        }

        return steps;
    }

    // A recovery that goes on at an even pace for two or three months, and then ends.
    private Term Evenly(int firstNumber) => new(
        Array.ConvertAll(_series.Numbers, number =>
            number < firstNumber ? 0 : Math.Exp(-Math.Pow((number - firstNumber) / FadingDays[^1], 2))),
        StepSd);

    private bool IsRecovering(int from, int today)
    {
        const double LeastSds = 2.5;
        const double LeastSize = 0.06;
        if (today - from is < LeastDays or > RecoveryDays || (today - from) % 4 != 0)
        {
            return false;
        }

        DaySeries since = _series.Slice(from, today + 1);
        Fitted loss = new Regression(since, NoiseModel.Typical, [Term.Fading(since, since[0].Number, FadingDays.Average())]).Coefficient(0);
        return -loss.Value > Math.Max(LeastSize, LeastSds * Math.Sqrt(loss.Variance));
    }

    // The past is gone through again with the steps known, so that they are not learned as wander.
    private void Restart(int days)
    {
        const double Faded = 0.001;
        int first = Math.Max(0, days - MostReplayedDays);
        double[] oddVariances = _series.Slice(first, days).OddVariances;
        Term[] known = [.. _recoveries.Concat(_series.Offsets).Where(term => term.Values.Skip(first).Any(value => value > Faded))];
        _trials.Clear();
        _filters = [.. Wander.All.Select(wander => new WanderFilter(wander, _series[first], known))];
        foreach (WanderFilter filter in _filters)
        {
            for (int day = first; day < days; day++)
            {
                filter.Forecast(day, _series[day], _levelVariances[day], oddVariances[day - first]);
                filter.Observe(_series[day].Value);
            }
        }

        Reweigh();
    }

    private void RenewTrials(int today)
    {
        for (int trial = _trials.Count - 1; trial >= 0; trial--)
        {
            if (_trials[trial].IsOver(today))
            {
                _trials.RemoveAt(trial);
                foreach (WanderFilter filter in _filters)
                {
                    filter.EndTrial(trial);
                }
            }
        }

        var step = new Trial(today, _series[today], _series[today].Number - _series[today - 1].Number, IsRamp: false);
        foreach (Trial trial in (Trial[])(today % Trial.Stride == 0 ? [step, step with { IsRamp = true }] : [step]))
        {
            _trials.Add(trial);
            Array.ForEach(_filters, filter => filter.BeginTrial(trial));
        }
    }

    // A day counts only up to a limit from the forecast, so one odd day, however odd, is too little for an alarm.
    private void Observe(int today)
    {
        (double mean, double variance) = (0, 0);
        for (int i = 0; i < _filters.Length; i++)
        {
            _filters[i].Forecast(today, _series[today], _levelVariances[today], oddVariance: 0);
            double weight = Math.Exp(_logWeights[i]);
            mean += weight * _filters[i].Mean;
            variance += weight * _filters[i].Variance;
        }

        _forecastVariance += (variance - _forecastVariance) / LeastDays;
        double limit = DaySeries.OddDayLimit * Math.Sqrt(variance);
        double value = Math.Clamp(_series[today].Value, mean - limit, mean + limit);
        Array.ForEach(_filters, filter => filter.Observe(value));
        Reweigh();
    }

    private void Reweigh()
    {
        _logWeights = Array.ConvertAll(_filters, filter => filter.LogWeight);
        double total = Logs.Sum(_logWeights);
        for (int i = 0; i < _logWeights.Length; i++)
        {
            _logWeights[i] -= total;
        }
    }

    private (Trial Trial, int Sign)? FindChange(int today)
    {
        (double total, double highest) = (0, 0);
        (Trial, int)? likeliest = null;
        for (int i = 0; i < _trials.Count && _trials[i].Start <= today + 1 - _rules.LeastDaysAfter; i++)
        {
            (double fall, double rise) = Ratios(i);
            double ratio = _trials[i].WeightOn(today) * Math.Max(fall, rise);
            total += ratio;
            if (ratio > highest)
            {
                (highest, likeliest) = (ratio, (_trials[i], fall > rise ? -1 : 1));
            }
        }

        return total > Threshold(today) ? likeliest : null;
    }

    // False alarms come in proportion to what a day can tell, and to how well the baseline is known. The threshold follows both,
    // so that a busy home is not flooded with them and a new home is not slow to notice.
    private double Threshold(int today) =>
        _rules.Threshold * Math.Clamp(today / DaysToFullThreshold, 0.3, 1) * Math.Clamp(TypicalForecastVariance / _forecastVariance, 1, 2);

    private (double Fall, double Rise) Ratios(int trial)
    {
        (double fall, double rise) = (0, 0);
        for (int i = 0; i < _filters.Length; i++)
        {
            Contrast step = _filters[i].ContrastOf(trial);
            if (step.Score * step.Score <= LeastEvidence * LeastEvidence * step.Precision)
            {
                continue;
            }

            double ratio = 0;
            foreach ((double size, double weight) in _rules.Sizes)
            {
                ratio += size * step.Score > 0 ? weight * Math.Exp(_logWeights[i] + step.LogRatio(size)) : 0;
            }

            (fall, rise) = step.Score < 0 ? (fall + ratio, rise) : (fall, rise + ratio);
        }

        return (fall, rise);
    }
}

/// <summary>What a <see cref="StepWatch"/> looks for.</summary>
/// <param name="Sizes">The steps that matter, each with its share of the attention.</param>
/// <param name="Threshold">The summed likelihood ratio that raises an alarm. The `changes` benchmark measures its effect.</param>
/// <param name="LeastDaysAfter">The days that a new level must have lasted.</param>
internal sealed record WatchRules((double Size, double Weight)[] Sizes, double Threshold, int LeastDaysAfter)
{
    /// <summary>Whether a rise that levels off, at the start or after a fall, is expected.</summary>
    public bool AllowsForRecovery { get; init; }
}

/// <summary>A step that was noticed, by index into the days of its series.</summary>
/// <param name="Onset">The likeliest first day of the new level.</param>
/// <param name="Raised">The day on which it was noticed.</param>
/// <param name="Sign">1 for a rise, -1 for a fall.</param>
/// <param name="Recoveries">The recoveries that were known by then.</param>
internal sealed record Step(int Onset, int Raised, int Sign, Term[] Recoveries);
