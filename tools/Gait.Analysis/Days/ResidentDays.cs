using Gait.Analysis.Common;
using NodaTime;

namespace Gait.Analysis.Days;

/// <summary>A measured walk, as it counts for one resident.</summary>
/// <param name="Measured">The walk.</param>
/// <param name="Weight">The probability that it was theirs.</param>
/// <param name="UsualWeight">The probability that it was theirs and no odd walk, such as a dash for the telephone.</param>
internal readonly record struct WeightedWalk(MeasuredWalk Measured, double Weight, double UsualWeight)
{
    public double Speed => Measured.Walk.Speed;
}

/// <summary>Sums up one resident's days in order, and learns how much their walks vary as it goes.</summary>
internal sealed class ResidentDays
{
    private const double TypicalWalkVariance = 0.15 * 0.15;
    private const double LeastWalkVariance = 0.015 * 0.015;
    private const double StartingWalks = 10;
    private const double Memory = 1 - (1.0 / 90);

    /// <summary>With less weight than this, a day's walks were most likely all someone else's.</summary>
    private const double LeastWeight = 0.5;

    private readonly List<ResidentDay> _days = [];

    // Sums that slowly forget: of the walks about their day's mean, and of neighbouring days about each other.
    private double _startingDegrees = StartingWalks;
    private double _walkSquares;
    private double _walkDegrees;
    private double _pairSquares = TypicalWalkVariance;
    private double _pairInverseWalks = 1;
    private double _walkVariance = TypicalWalkVariance;
    private (double Mean, double Walks)? _before;

    public IReadOnlyList<ResidentDay> Days => _days;

    /// <summary>Walks that all count in full, such as a whole home's.</summary>
    /// <param name="walks">In time order.</param>
    public static IReadOnlyList<ResidentDay> Of(IEnumerable<MeasuredWalk> walks)
    {
        var days = new ResidentDays();
        foreach (IGrouping<LocalDate, MeasuredWalk> day in walks.GroupBy(walk => walk.Walk.Date))
        {
            days.Add(new ResidentDay(day.Key) { Walks = day.Count() }, [.. day.Select(walk => new WeightedWalk(walk, 1, 1))]);
        }

        return days.Days;
    }

    /// <param name="day">With its counts, and any variance beyond that of sampling. The speeds are filled in.</param>
    /// <param name="walks">In time order.</param>
    /// <param name="overlap">Where another walker's speeds overlap this one's; null where none do.</param>
    public void Add(ResidentDay day, WeightedWalk[] walks, Overlap? overlap = null)
    {
        int setup = walks.Length > 0 ? walks[^1].Measured.Scale.Setup : _days.LastOrDefault()?.Setup ?? 0;
        walks = Array.FindAll(walks, walk => walk.Measured.Scale.Setup == setup && walk.Weight > 0);
        double weight = walks.Sum(walk => walk.Weight);
        double usual = walks.Sum(walk => walk.UsualWeight);
        day = day with { Setup = setup, UsualSd = Math.Sqrt(_walkVariance) };
        if (usual < LeastWeight)
        {
            _days.Add(day);
            return;
        }

        double mean = walks.Sum(walk => walk.UsualWeight * walk.Speed) / usual;
        Learn(walks, mean, usual);

        // Weights that were drawn from an assumed speed pull the mean toward it. Dividing by the information undoes that.
        (double assumed, double information) = overlap ?? new Overlap(mean, 1);
        _days.Add(day with
        {
            MeasuredWalks = weight,
            Speed = Math.Clamp(assumed + ((mean - assumed) / information), mean / 2, mean * 2),
            SpeedVariance = day.SpeedVariance + (_walkVariance / (usual * information)),
            UsualSd = Math.Sqrt(_walkVariance),
            Variation = weight < 1.5 ? null : Variation(walks, weight),
            StopShare = walks.Sum(walk => walk.Measured.HadStop ? walk.Weight : 0) / weight,
        });
    }

    /// <summary>Notes what the latest day, once it has been summed up, suggests of other walkers.</summary>
    public void Mark(OtherWalkers others) => _days[^1] = _days[^1] with { Others = others };

    // From the mean difference of all pairs (Gini), which does not depend on the number of walks.
    private static double Variation(WeightedWalk[] walks, double weight)
    {
        (double below, double sum, double differences, double pairs) = (0, 0, 0, 0);
        foreach (WeightedWalk walk in walks.OrderBy(walk => walk.Speed))
        {
            differences += walk.Weight * ((below * walk.Speed) - sum);
            pairs += walk.Weight * below;
            below += walk.Weight;
            sum += walk.Weight * walk.Speed;
        }

        return differences > 1e-9 ? differences / pairs * Math.Sqrt(Math.PI) / 2 / (sum / weight) : 0;
    }

    private void Learn(WeightedWalk[] walks, double mean, double usual)
    {
        // One wild day must not make every later day look uncertain.
        double degrees = usual - (walks.Sum(walk => walk.UsualWeight * walk.UsualWeight) / usual);
        double squares = walks.Sum(walk => walk.UsualWeight * (walk.Speed - mean) * (walk.Speed - mean));
        _walkSquares = (Memory * _walkSquares) + Math.Min(_walkVariance * ((3 * degrees) + 12), squares);
        _walkDegrees = (Memory * _walkDegrees) + degrees;
        _startingDegrees *= Memory;
        if (_before is { } before)
        {
            _pairSquares = (Memory * _pairSquares) + Math.Pow(mean - before.Mean, 2);
            _pairInverseWalks = (Memory * _pairInverseWalks) + (1 / usual) + (1 / before.Walks);
        }

        // At one walk a day nothing else corrects the typical value, but walks cannot vary more than the days that they make up.
        double assumed = Math.Min(TypicalWalkVariance, _pairSquares / _pairInverseWalks);
        _walkVariance = Math.Max(LeastWalkVariance, (_walkSquares + (_startingDegrees * assumed)) / (_walkDegrees + _startingDegrees));
        _before = (mean, usual);
    }
}

/// <param name="AssumedSpeed">The resident's mean speed that the weights were worked out from, in m/s.</param>
/// <param name="Information">What the walks tell of that speed, as a share of what they would tell with their owners known.</param>
internal readonly record struct Overlap(double AssumedSpeed, double Information);
