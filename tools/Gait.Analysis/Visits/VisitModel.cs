using Gait.Analysis.Days;
using MathNet.Numerics.Distributions;

namespace Gait.Analysis.Visits;

/// <summary>
/// A Markov-modulated Poisson process over a day's slots, with the states "alone" and "company". It counts jumps, which are changes of
/// room too quick for one person, against the other changes of room. The entrance steers the chain, because a visit begins and ends at
/// the door. The rates are learned from the days that it has read.
/// </summary>
internal sealed class VisitModel
{
    private const double LeastJumpsPerMove = 0.1;
    private const double LeastJumpRatio = 4;
    private const int FewestJumps = 4;
    private const double Chance = 1e-5;
    private const double Memory = 1 - (1.0 / 60);

    /// <summary>Counts scatter more than a Poisson's, so each rate has a gamma factor of this shape. A visit has lulls.</summary>
    private const double AloneShape = 2;

    private const double VisitShape = 1;

    /// <summary>How much less likely a slot without a firing is with company than alone.</summary>
    private const double StillOdds = 0.15;

    private (double Jumps, double Moves) _alone = (1, 50);
    private (double Jumps, double Moves) _company = (15, 50);
    private double _atMidnight;

    /// <summary>Whether an entrance has been heard.</summary>
    public bool HasEntrance { get; private set; }

    /// <summary>The runs of slots whose probability is over a half.</summary>
    public static IEnumerable<Range> Runs(double[] probabilities)
    {
        for (int first = Array.FindIndex(probabilities, p => p > 0.5); first >= 0;)
        {
            int until = Array.FindIndex(probabilities, first, p => p <= 0.5) is >= 0 and var end ? end : probabilities.Length;
            yield return first..until;
            first = Array.FindIndex(probabilities, until, p => p > 0.5);
        }
    }

    /// <summary>Returns the day's visits: the runs that are likely company, and whose jumps one person would not explain.</summary>
    public List<(Range Slots, double Probability)> Read(RoomDay day, int[] jumps)
    {
        HasEntrance |= day.DoorSlots.Length > 0;
        double alone = _alone.Jumps / _alone.Moves;
        double company = Math.Max(_company.Jumps / _company.Moves, Math.Max(LeastJumpsPerMove, LeastJumpRatio * alone));
        int[] moves = [.. day.RoomChanges.Zip(jumps, (changes, jumped) => changes - jumped + 1)];
        double[] visited = Infer(day, slot => day.Firings[slot] == 0
            ? StillOdds
            : Math.Exp(Math.Min(
                50, LogCount(jumps[slot], company * moves[slot], VisitShape) - LogCount(jumps[slot], alone * moves[slot], AloneShape))));

        (_alone, _company) = ((Memory * _alone.Jumps, Memory * _alone.Moves), (Memory * _company.Jumps, Memory * _company.Moves));
        for (int slot = 0; slot < jumps.Length; slot++)
        {
            double share = visited[slot];
            _alone = (_alone.Jumps + ((1 - share) * jumps[slot]) + 1e-4, _alone.Moves + ((1 - share) * moves[slot]));
            _company = (_company.Jumps + (share * jumps[slot]), _company.Moves + (share * moves[slot]) + 1e-4);
        }

        return
        [
            .. from run in Runs(visited).Select(run => HasEntrance ? run : Trim(run, jumps))
               let count = jumps[run].Sum()
               where count >= FewestJumps && 1 - Poisson.CDF(alone * moves[run].Sum(), count - 1) <= Chance
               select (run, visited[run].Average()),
        ];
    }

    // With no door to mark its ends, a visit lasts from its first jump to its last.
    private static Range Trim(Range run, int[] jumps)
    {
        ReadOnlySpan<int> slots = jumps.AsSpan(run);
        return (run.Start.Value + Math.Max(0, slots.IndexOfAnyExcept(0)))..(run.Start.Value + slots.LastIndexOfAnyExcept(0) + 1);
    }

    // The negative binomial, less log(count!).
    private static double LogCount(int count, double mean, double shape)
    {
        double log = -shape * Math.Log(1 + (mean / shape));
        for (int i = 0; i < count; i++)
        {
            log += Math.Log((shape + i) * mean / (mean + shape));
        }

        return log;
    }

    /// <summary>Each slot's probability of company, given the whole day and those before it.</summary>
    private double[] Infer(RoomDay day, Func<int, double> oddsOf)
    {
        var steps = new (double Arrives, double Leaves)[day.Firings.Length];
        Array.Fill(steps, HasEntrance ? (1e-4, 0.002) : (0.003, 0.1));
        foreach (int slot in day.DoorSlots)
        {
            steps[slot] = steps[Math.Min(slot + 1, steps.Length - 1)] = (0.05, 0.4);
        }

        (double[] visited, double[] expected) = (new double[steps.Length], new double[steps.Length]);
        for (int slot = 0; slot < steps.Length; slot++)
        {
            expected[slot] = (_atMidnight * (1 - steps[slot].Leaves)) + ((1 - _atMidnight) * steps[slot].Arrives);
            double odds = oddsOf(slot) * expected[slot] / (1 - expected[slot]);
            visited[slot] = _atMidnight = odds / (1 + odds);
        }

        for (int slot = steps.Length - 1; slot > 0; slot--)
        {
            double leaves = steps[slot].Leaves;
            visited[slot - 1] *= ((1 - leaves) * visited[slot] / expected[slot]) + (leaves * (1 - visited[slot]) / (1 - expected[slot]));
        }

        return visited;
    }
}
