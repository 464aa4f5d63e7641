namespace Gait.Analysis.Changes;

/// <summary>Learns a home's noise day by day, starting from typical values and slowly forgetting old days.</summary>
internal sealed class NoiseTracker
{
    private const double StartingWalks = 10;
    private const double StartingPairs = 50;
    private const double Memory = 1 - (1.0 / 365);
    private const double LeastBetweenDays = 0.02;

    /// <summary>Days a week apart still share a level, and show more of a slow wander than neighbours do.</summary>
    private const int PairsWithinDays = 7;

    /// <summary>In SDs. A larger difference is a change or an odd day, and must not blind the detector.</summary>
    private const double LargestDifference = 3;

    private static readonly Noise Typical = Noise.Typical;

    private readonly Queue<WalkingDay> _recent = [];
    private double _startingDegrees = StartingWalks;
    private double _walkSquares;
    private double _walkDegrees;

    // Weighted sums over pairs of days: of 1, of half the squared difference, and of the mean of 1/n.
    private double _pairWeight;
    private double _pairSquares;
    private double _pairInverseWalks;

    public Noise Noise { get; private set; } = Typical;

    public void Add(WalkingDay day)
    {
        _startingDegrees *= Memory;
        _walkSquares = (Memory * _walkSquares) + day.Scales.Sum(scale => scale.Squares);
        _walkDegrees = (Memory * _walkDegrees) + day.Scales.Sum(scale => scale.N - 1);
        _pairWeight *= Memory;
        _pairSquares *= Memory;
        _pairInverseWalks *= Memory;
        foreach (WalkingDay earlier in _recent.Where(earlier => earlier.Scales[0].Scale.Setup == day.Scales[^1].Scale.Setup))
        {
            AddPair(earlier, day);
        }

        _recent.Enqueue(day);
        if (_recent.Count > PairsWithinDays)
        {
            _recent.Dequeue();
        }

        double walkVariance = (_walkSquares + (_startingDegrees * AssumedWalkVariance())) / (_walkDegrees + _startingDegrees);
        double excess = _pairSquares - (walkVariance * _pairInverseWalks);
        double dayVariance =
            (excess + (StartingPairs * Typical.BetweenDays * Typical.BetweenDays)) / (_pairWeight + StartingPairs);
        Noise = new Noise(Math.Sqrt(walkVariance), Math.Sqrt(Math.Max(dayVariance, LeastBetweenDays * LeastBetweenDays)));
    }

    // At one walk a day nothing else corrects the typical value, but walks cannot vary more than the days that they make up.
    private double AssumedWalkVariance()
    {
        double typical = Typical.BetweenWalks * Typical.BetweenWalks;
        return Math.Min(typical, (_pairSquares + typical) / (_pairInverseWalks + 1));
    }

    private void AddPair(WalkingDay first, WalkingDay second)
    {
        double limit = LargestDifference * Math.Sqrt(Noise.VarianceOf(first.N) + Noise.VarianceOf(second.N));
        double difference = Math.Min(Math.Abs(first.Mean - second.Mean), limit);

        // Days with few walks say little about the variance between days. A pair of typical days weighs 1.
        double variance = (Typical.VarianceOf(first.N) + Typical.VarianceOf(second.N)) / 2;
        double weight = Math.Pow(Typical.VarianceOf(Noise.TypicalWalks) / variance, 2);
        _pairWeight += weight;
        _pairSquares += weight * difference * difference / 2;
        _pairInverseWalks += weight * ((1.0 / first.N) + (1.0 / second.N)) / 2;
    }
}
