namespace Gait.Analysis.Series;

/// <summary>
/// A Kalman filter that follows a series under one kind of wander. For each change on trial it also follows
/// how much of that change it would have absorbed, which gives the change's likelihood ratio without a second pass.
/// </summary>
internal sealed class WanderFilter
{
    // The state is the wander, the level, and then the size of each known term: recoveries, and the equipment's offsets.
    private const int Level = 1;
    private const int FirstTerm = 2;

    private readonly Wander _wander;
    private readonly double[] _state;
    private readonly double[][] _covariance;
    private readonly double[] _loadings;
    private readonly double[] _gain;
    private readonly List<Evidence> _trials = [];
    private readonly Term[] _terms;
    private Reading _day;

    public WanderFilter(Wander wander, Reading first, Term[] terms)
    {
        (_wander, _day, _terms) = (wander, first, terms);
        double[] variances = [wander.Variance, 1, .. terms.Select(term => term.PriorSd * term.PriorSd)];
        _covariance = [.. variances.Select((variance, row) => variances.Select((_, column) => row == column ? variance : 0).ToArray())];
        (_state, _loadings, _gain) = (new double[variances.Length], new double[variances.Length], new double[variances.Length]);
        _state[Level] = _day.Value;
        _loadings[0] = _loadings[Level] = 1;
        LogWeight = Math.Log(wander.Prior);
    }

    /// <summary>The log of the prior times the likelihood of the days so far, had there been no step.</summary>
    public double LogWeight { get; private set; }

    /// <summary>What is expected of the day last given to <see cref="Forecast"/>.</summary>
    public double Mean { get; private set; }

    public double Variance { get; private set; }

    public Contrast ContrastOf(int trial) => new(_trials[trial].Score, _trials[trial].Precision);

    public void BeginTrial(Trial trial) => _trials.Add(new Evidence(trial, _state.Length));

    public void EndTrial(int trial) => _trials.RemoveAt(trial);

    /// <param name="index">The next day's place in the series.</param>
    /// <param name="day">That day.</param>
    /// <param name="levelVariance">By how much the level is known to have moved.</param>
    /// <param name="oddVariance">Further noise of this day.</param>
    public void Forecast(int index, Reading day, double levelVariance, double oddVariance)
    {
        double decay = _wander.Decay(day.Number - _day.Number);
        _day = day;
        int size = _state.Length;
        for (int term = 0; term < _terms.Length; term++)
        {
            _loadings[FirstTerm + term] = _terms[term].Values[index];
        }

        _state[0] *= decay;
        for (int i = 0; i < size; i++)
        {
            _covariance[0][i] *= decay;
            _covariance[i][0] *= decay;
        }

        _covariance[0][0] += _wander.Variance * (1 - (decay * decay));
        _covariance[Level][Level] += levelVariance;
        foreach (Evidence trial in _trials)
        {
            trial.Absorbed[0] *= decay;
        }

        for (int i = 0; i < size; i++)
        {
            _gain[i] = Loaded(_covariance[i], size);
        }

        Mean = Loaded(_state, size);
        Variance = Loaded(_gain, size) + day.SamplingVariance + _wander.DayVariance(day.Scatter) + oddVariance;
    }

    public void Observe(double value)
    {
        int size = _state.Length;
        double surprise = value - Mean;
        double precision = 1 / Variance;
        LogWeight -= (Math.Log(Variance) + (surprise * surprise * precision)) / 2;
        for (int i = 0; i < size; i++)
        {
            AddGain(_covariance[i], -_gain[i] * precision, size);
        }

        AddGain(_state, surprise * precision, size);
        foreach (Evidence trial in _trials)
        {
            double left = trial.Trial.ShareOn(_day) - Loaded(trial.Absorbed, size);
            trial.Score += left * surprise * precision;
            trial.Precision += left * left * precision;
            AddGain(trial.Absorbed, left * precision, size);
        }
    }

    private double Loaded(double[] vector, int size)
    {
        double sum = 0;
        for (int i = 0; i < size; i++)
        {
            sum += _loadings[i] * vector[i];
        }

        return sum;
    }

    private void AddGain(double[] vector, double times, int size)
    {
        for (int i = 0; i < size; i++)
        {
            vector[i] += _gain[i] * times;
        }
    }

    private sealed class Evidence(Trial trial, int size)
    {
        public Trial Trial => trial;

        /// <summary>Where the state would stand after a change of size 1.</summary>
        public double[] Absorbed { get; } = new double[size];

        public double Score { get; set; }

        public double Precision { get; set; }
    }
}
