using Gait.Analysis.Common;

namespace Gait.Analysis.Series;

/// <summary>Walks gathered into days: the series of their mean speeds, and each day's speeds.</summary>
internal sealed class WalkingDays
{
    /// <summary>Each set-up adds a term to every fit, so a line that changes daily must not bring them all.</summary>
    public const int MostSetups = 40;

    private const double TypicalWalkVariance = 0.15 * 0.15;
    private const double StartingWalks = 10;
    private const double Memory = 1 - (1.0 / 90);

    // Sums that slowly forget: of the walks about their day's mean, and of neighbouring days about each other.
    private double _startingDegrees = StartingWalks;
    private double _walkSquares;
    private double _walkDegrees;
    private double _pairSquares = TypicalWalkVariance;
    private double _pairInverseWalks = 1;
    private double _walkVariance = TypicalWalkVariance;

    /// <param name="walks">In time order.</param>
    public WalkingDays(IReadOnlyList<MeasuredWalk> walks)
    {
        // On the day of a recalibration only the walks after it count.
        List<MeasuredWalk[]> days = [.. walks.GroupBy(walk => walk.Walk.Date).Select(day => OfSetup(day, day.Last().Scale.Setup))];
        int[] setups = [.. days.Select(day => day[0].Scale.Setup).Distinct()];
        DaysLeftOut = setups.Length > MostSetups ? days.RemoveAll(day => day[0].Scale.Setup < setups[^MostSetups]) : 0;
        Speeds = [.. days.Select(day => Array.ConvertAll(day, walk => walk.Walk.Speed))];

        var offsets = new EquipmentOffsets();
        List<Reading> readings = [];
        foreach ((MeasuredWalk[] day, double[] speeds) in days.Zip(Speeds))
        {
            double mean = speeds.Average();
            Learn(speeds, mean, readings.LastOrDefault());
            readings.Add(
                new Reading(day[0].Walk.Date, day.Length, mean, _walkVariance / day.Length, day[0].Scale.Setup, offsets.SharesOf(day)));
        }

        Means = DaySeries.Of(readings, offsets.Sds);
    }

    public DaySeries Means { get; }

    public IReadOnlyList<double[]> Speeds { get; }

    /// <summary>The days before the last <see cref="MostSetups"/> set-ups.</summary>
    public int DaysLeftOut { get; }

    public double BetweenWalksSd => Math.Sqrt(_walkVariance);

    private static MeasuredWalk[] OfSetup(IEnumerable<MeasuredWalk> walks, int setup) => [.. walks.Where(walk => walk.Scale.Setup == setup)];

    private void Learn(double[] speeds, double mean, Reading? before)
    {
        // One wild day must not make every later day look uncertain.
        int degrees = speeds.Length - 1;
        double mostSquares = _walkVariance * ((3 * degrees) + 12);
        _walkSquares = (Memory * _walkSquares) + Math.Min(mostSquares, speeds.Sum(speed => (speed - mean) * (speed - mean)));
        _walkDegrees = (Memory * _walkDegrees) + degrees;
        _startingDegrees *= Memory;
        if (before is not null)
        {
            _pairSquares = (Memory * _pairSquares) + Math.Pow(mean - before.Value, 2);
            _pairInverseWalks = (Memory * _pairInverseWalks) + (1.0 / speeds.Length) + (1.0 / before.Walks);
        }

        // At one walk a day nothing else corrects the typical value, but walks cannot vary more than the days that they make up.
        double assumed = Math.Min(TypicalWalkVariance, _pairSquares / _pairInverseWalks);
        _walkVariance = Math.Max(ScatterTracker.Least, (_walkSquares + (_startingDegrees * assumed)) / (_walkDegrees + _startingDegrees));
    }
}
