namespace Gait.Analysis.Series;

/// <summary>
/// Watches a series for changes, one day at a time. It sums, over the steps and ramps that may have begun, how much likelier the
/// data are with that change than without (the Shiryaev-Roberts rule). Each kind of wander counts by how well it has foretold this
/// home's days so far.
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

    private readonly DaySeries _series;
    private readonly WatchRules _rules;

    // For each day, the variance by which the level is known to have moved.
    private readonly double[] _levelVariances;
    private readonly List<Trial> _trials = [];
    private WanderFilter[] _filters = [];
    private double _forecastVariance = TypicalForecastVariance;
    private double[] _logWeights = [];

    private StepWatch(DaySeries series, WatchRules rules)
    {
        (_series, _rules) = (series, rules);
        _levelVariances = new double[series.Count + SettlingDays];
    }

    public static List<Step> Run(DaySeries series, WatchRules rules) => series.Count < LeastDays ? [] : new StepWatch(series, rules).Run();

    private List<Step> Run()
    {
        List<Step> steps = [];
        Restart(LeastDaysBefore);
        for (int today = LeastDaysBefore; today < _series.Count; today++)
        {
            RenewTrials(today);
            Observe(today);
            if (today + 1 >= LeastDays && FindChange(today) is ({ } trial, int sign))
            {
                // A ramp is taken as a step at its middle, with a level that was free to drift all along it.
                int days = trial.IsRamp ? today + 1 - trial.Start : 1;
                steps.Add(new Step(trial.Start + (days / 2), today, sign));
                Array.Fill(_levelVariances, Math.Pow(trial.IsRamp ? RampSd : StepSd, 2) / days, trial.Start, days);
                Array.Fill(_levelVariances, SettlingSd * SettlingSd, today + 1, SettlingDays);
                Restart(today + 1);
            }
        }

        return steps;
    }

    // The past is gone through again with the steps known, so that they are not learned as wander.
    private void Restart(int days)
    {
        double[] oddVariances = _series.Slice(0, days).OddVariances;
        _trials.Clear();
        _filters = [.. Wander.All.Select(wander => new WanderFilter(wander, _series))];
        foreach (WanderFilter filter in _filters)
        {
            for (int day = 0; day < days; day++)
            {
                filter.Forecast(_series[day], _levelVariances[day], oddVariances[day]);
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
            _filters[i].Forecast(_series[today], _levelVariances[today], oddVariance: 0);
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
