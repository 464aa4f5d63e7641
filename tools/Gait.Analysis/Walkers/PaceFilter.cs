using System.Numerics;
using static Gait.Analysis.Walkers.Pace;

namespace Gait.Analysis.Walkers;

/// <summary>
/// A forward filter over who is walking and how fast. It has two places for walkers, and its state is a pair of levels while both are
/// taken and one level while one is. Each day a level may drift or jump, and a walker may come or go. The day's speeds and count then
/// choose between those explanations, so that a partner's absence is never a change of the other's level.
/// </summary>
internal sealed class PaceFilter
{
    // Chances a day. People slow suddenly more often than they speed up.
    private const double Drift = 0.08;
    private const double JumpDown = 0.008;
    private const double JumpUp = 0.0015;
    private const double Widens = 0.002;
    private const double Narrows = 0.05;

    /// <summary>A jump one step longer is this much less likely, which makes the mean jump about a fifth of the speed.</summary>
    private const double JumpDecay = 0.8;

    /// <summary>A day's count can be wrong for many reasons, so it never counts for more than this log-likelihood.</summary>
    private const double MostCountEvidence = 3;

    private const double Negligible = 1e-8;

    /// <summary>One person's walks may suddenly vary more. Without these states that would look like two people.</summary>
    private static readonly double[] Widenings = [1, 1.45, 2];

    private readonly double[] _pair = new double[Levels * Levels];

    // For each place, the levels at each widening.
    private readonly double[][] _alone = [new double[Widenings.Length * Levels], new double[Widenings.Length * Levels]];
    private readonly double[] _line = new double[Levels];
    private readonly double[] _sum = new double[Levels];
    private readonly double[][] _tables = [[], []];

    public PaceFilter(double first, double? second)
    {
        if (second is { } level)
        {
            _pair[(IndexOf(first) * Levels) + IndexOf(level)] = 1;
        }
        else
        {
            _alone[0][IndexOf(first)] = 1;
        }
    }

    /// <summary>Moves on to the next day with walks.</summary>
    /// <param name="days">The days since the last one.</param>
    /// <param name="leaves">For each place, the chance that its walker leaves the other alone.</param>
    /// <param name="comes">For an empty place, the chance that a walker takes it, given their level and then the other's.</param>
    /// <param name="overlap">How near two levels must be to look like one walker's, and how much such a pair counts.</param>
    public void Predict(int days, double[] leaves, Func<int, double, double, double> comes, (double Within, double Weight) overlap)
    {
        (double up, double down) = (Math.Clamp(days, 1, 20) * JumpUp, Math.Clamp(days, 1, 20) * JumpDown);
        for (int i = 0; i < Levels; i++)
        {
            Move(_pair, i * Levels, 1, up, down);
        }

        for (int i = 0; i < Levels; i++)
        {
            Move(_pair, i, Levels, up, down);
        }

        double[][] left = [new double[Levels], new double[Levels]];
        for (int first = 0; first < Levels; first++)
        {
            for (int second = 0; second < Levels; second++)
            {
                ref double mass = ref _pair[(first * Levels) + second];
                left[0][first] += mass * leaves[1];
                left[1][second] += mass * leaves[0];
                mass *= (1 - leaves[0] - leaves[1]) * (Math.Abs(first - second) * LevelStep < overlap.Within ? overlap.Weight : 1);
            }
        }

        for (int place = 0; place < 2; place++)
        {
            double[] alone = _alone[place];
            Widen(alone, up, down);
            for (int own = 0; own < Levels; own++)
            {
                double mass = alone[own] + alone[Levels + own] + alone[(2 * Levels) + own];
                for (int other = 0; other < Levels && mass > 1e-4; other++)
                {
                    _pair[place == 0 ? (own * Levels) + other : (other * Levels) + own] +=
                        mass * comes(1 - place, LevelAt(other), LevelAt(own));
                }

                alone[own] += left[place][own];
            }
        }
    }

    /// <summary>The line's scale has changed by an unknown factor, which is the same for both walkers.</summary>
    public void Rescale()
    {
        const int Reach = 20;
        const double Sd = 0.3;
        (double[] pair, double[][] alone) = ([.. _pair], [[.. _alone[0]], [.. _alone[1]]]);
        for (int shift = -Reach; shift <= Reach; shift++)
        {
            double chance = Bell(shift * LevelStep, Sd);
            (int from, int until) = (Math.Max(0, -shift), Math.Min(Levels, Levels - shift));
            for (int a = from; a < until; a++)
            {
                _alone[0][a + shift] += chance * alone[0][a];
                _alone[1][a + shift] += chance * alone[1][a];
                for (int b = from; b < until; b++)
                {
                    _pair[((a + shift) * Levels) + b + shift] += chance * pair[(a * Levels) + b];
                }
            }
        }
    }

    /// <summary>Takes in a day.</summary>
    /// <param name="walks">At most about 60, since their likelihoods are multiplied.</param>
    /// <param name="paces">For each place, the spread of its walker.</param>
    /// <param name="aloneLogCounts">For each place, the log-likelihood of the day's count with that walker alone.</param>
    /// <param name="shares">The ways in which two walkers may have shared the day.</param>
    public Presence Update(IReadOnlyList<Evidence> walks, Pace[] paces, double[] aloneLogCounts, IReadOnlyList<Sharing> shares)
    {
        double best = Math.Max(aloneLogCounts.Max(), shares.Max(share => share.LogCount));
        double CountFactor(double logCount) => Math.Exp(Math.Max(logCount - best, -MostCountEvidence));

        for (int place = 0; place < 2; place++)
        {
            // The plain spread comes last, because the pair uses its table too.
            for (int widening = Widenings.Length - 1; widening >= 0; widening--)
            {
                Span<double> levels = _alone[place].AsSpan(widening * Levels, Levels);
                if (widening == 0 || Total(levels) > 0)
                {
                    Tabulate(walks, paces[place].Widened(Widenings[widening]), ref _tables[place]);
                    Multiply(walks.Count, _tables[place], ..Levels, first: null);
                    double factor = CountFactor(aloneLogCounts[place]);
                    for (int level = 0; level < Levels; level++)
                    {
                        levels[level] *= factor * _line[level];
                    }
                }
            }
        }

        double[] factors = [.. shares.Select(share => CountFactor(share.LogCount))];
        for (int first = 0; first < Levels; first++)
        {
            Span<double> row = _pair.AsSpan(first * Levels, Levels);
            (int from, int until) = Likely(row);
            Array.Clear(_sum);
            for (int i = 0; i < factors.Length && from < until; i++)
            {
                Multiply(walks.Count, _tables[1], from..until, (first, shares[i].OfFirst));
                (double ifFaster, double ifSlower) = (factors[i] * shares[i].IfFirstIsFaster, factors[i] * shares[i].IfFirstIsSlower);
                for (int second = from; second < until; second++)
                {
                    _sum[second] += _line[second] * (second < first ? ifFaster : ifSlower);
                }
            }

            for (int second = 0; second < Levels; second++)
            {
                row[second] *= _sum[second];
            }
        }

        return Conclude();
    }

    /// <summary>Starts again with one walker.</summary>
    public void Reset(int place, double level)
    {
        Array.Clear(_pair);
        Array.ForEach(_alone, Array.Clear);
        _alone[place][IndexOf(level)] = 1;
    }

    // Most of the pairs are too unlikely to be worth a day's likelihood.
    private static (int From, int Until) Likely(ReadOnlySpan<double> row)
    {
        (int from, int until) = (0, row.Length);
        while (from < until && row[from] < Negligible)
        {
            from++;
        }

        while (from < until && row[until - 1] < Negligible)
        {
            until--;
        }

        return (from, until);
    }

    private static double Total(ReadOnlySpan<double> masses)
    {
        double total = 0;
        foreach (double mass in masses)
        {
            total += mass;
        }

        return total;
    }

    private Presence Conclude()
    {
        double[] masses = [Total(_alone[0]), Total(_alone[1]), Total(_pair)];
        double total = masses.Sum();
        foreach (double[] layer in (double[][])[_alone[0], _alone[1], _pair])
        {
            foreach (ref double mass in layer.AsSpan())
            {
                // Numbers near the smallest that a double holds are slow to work with.
                mass = mass > total * 1e-30 ? mass / total : 0;
            }
        }

        Presence[] ways = [Alone(0), Alone(1), Together(isSure: masses[2] > 0.99 * total)];
        Presence likeliest = ways[Array.IndexOf(masses, masses.Max())];

        // The chances of coming and going are set low, so the other explanations count by the root of their probability here.
        double[] weights = Array.ConvertAll(masses, Math.Sqrt);
        double VarianceOf(int place) =>
            ways.Zip(weights, (way, weight) => weight > 0 ? weight * Math.Pow(way.Levels[place] - likeliest.Levels[place] ?? 0, 2) : 0)
                .Where(double.IsFinite).Sum() / weights.Sum();
        return likeliest with { Variances = [VarianceOf(0), VarianceOf(1)] };
    }

    private Presence Alone(int place)
    {
        (double level, double widening, double sum) = (0, 0, Total(_alone[place]));
        for (int cell = 0; cell < _alone[place].Length && sum > 0; cell++)
        {
            level += _alone[place][cell] * LevelAt(cell % Levels) / sum;
            widening += _alone[place][cell] * Widenings[cell / Levels] / sum;
        }

        return new Presence(place == 0 ? [level, null] : [null, level], widening);
    }

    // Speeds cannot tell which of two walkers is which, so the likelier order is chosen, and kept once two are sure to be there.
    private Presence Together(bool isSure)
    {
        Span<(double Mass, double First, double Second)> orders = stackalloc (double, double, double)[2];
        for (int first = 0; first < Levels; first++)
        {
            for (int second = 0; second < Levels; second++)
            {
                double mass = _pair[(first * Levels) + second];
                ref var order = ref orders[second < first ? 1 : 0];
                order = (order.Mass + mass, order.First + (mass * first), order.Second + (mass * second));
            }
        }

        bool firstIsFaster = orders[1].Mass > orders[0].Mass;
        for (int first = 0; first < Levels && isSure; first++)
        {
            Span<double> row = _pair.AsSpan(first * Levels, Levels);
            (firstIsFaster ? row[first..] : row[..first]).Clear();
        }

        (double sum, double firsts, double seconds) = orders[firstIsFaster ? 1 : 0];
        return new Presence([LevelAt(0) + (LevelStep * firsts / sum), LevelAt(0) + (LevelStep * seconds / sum)], 1);
    }

    private void Widen(double[] alone, double up, double down)
    {
        for (int widening = 0; widening < Widenings.Length; widening++)
        {
            Move(alone, widening * Levels, 1, up, down);
        }

        // Walks that vary more have mostly become slower too, so the level is far freer on that day.
        double[] widened = alone[..Levels];
        Move(widened, 0, 1, up: 0, down: 0.4);
        for (int cell = Levels; cell < alone.Length; cell++)
        {
            alone[cell % Levels] += Narrows * alone[cell];
            alone[cell] = ((1 - Narrows) * alone[cell]) + (Widens * widened[cell % Levels]);
        }
    }

    // One day's drift and jumps along a line of levels. The jumps' tails are geometric, so a running sum gives them.
    private void Move(double[] masses, int start, int stride, double up, double down)
    {
        double total = 0;
        for (int i = 0; i < Levels; i++)
        {
            total += _line[i] = masses[start + (i * stride)];
        }

        if (total < Negligible)
        {
            return;
        }

        double tail = 0;
        for (int i = 0; i < Levels; i++)
        {
            double neighbours = _line[Math.Max(0, i - 1)] + _line[Math.Min(Levels - 1, i + 1)];
            _sum[i] = ((1 - (2 * Drift) - up - down) * _line[i]) + (Drift * neighbours) + (up * tail);
            tail = (JumpDecay * tail) + ((1 - JumpDecay) * _line[i]);
        }

        tail = 0;
        for (int i = Levels - 1; i >= 0; i--)
        {
            masses[start + (i * stride)] = _sum[i] + (down * tail);
            tail = (JumpDecay * tail) + ((1 - JumpDecay) * _line[i]);
        }
    }

    // Each walk's likelihood at each level. As far as a walk is a visitor's, it says nothing of the level.
    private static void Tabulate(IReadOnlyList<Evidence> walks, Pace pace, ref double[] table)
    {
        table = table.Length < walks.Count * Levels ? new double[2 * walks.Count * Levels] : table;
        for (int walk = 0; walk < walks.Count; walk++)
        {
            (double logSpeed, double own, double expected) = walks[walk];
            double scale = own / expected;
            Span<double> row = table.AsSpan(walk * Levels, Levels);
            row.Fill(1 - own + (scale * pace.OddShare * OddDensity));
            for (int level = IndexOf(logSpeed - (5 * pace.Spread)), last = IndexOf(logSpeed + (7 * pace.Spread)); level <= last; level++)
            {
                row[level] += scale * pace.Usual(logSpeed - LevelAt(level));
            }
        }
    }

    // The day's likelihood at each level of the second walker, while the first makes a share of the walks at one level.
    private void Multiply(int walks, double[] table, Range levels, (int Level, double Share)? first)
    {
        (int firstLevel, double share) = first.GetValueOrDefault();
        Span<double> ofFirst = stackalloc double[walks];
        for (int walk = 0; walk < walks && first is not null; walk++)
        {
            ofFirst[walk] = share * _tables[0][(walk * Levels) + firstLevel];
        }

        var rest = new Vector<double>(1 - share);
        for (int next = levels.Start.Value; next < levels.End.Value; next += Vector<double>.Count)
        {
            int level = Math.Min(next, Levels - Vector<double>.Count);
            Vector<double> product = Vector<double>.One;
            for (int walk = 0; walk < ofFirst.Length; walk++)
            {
                product *= (new Vector<double>(table, (walk * Levels) + level) * rest) + new Vector<double>(ofFirst[walk]);
            }

            product.CopyTo(_line, level);
        }
    }

    /// <param name="LogSpeed">A walk's speed.</param>
    /// <param name="Own">The probability that it was no visitor's.</param>
    /// <param name="Expected">The density of the walkers' speeds that this probability was worked out from.</param>
    internal readonly record struct Evidence(double LogSpeed, double Own, double Expected);

    /// <param name="OfFirst">The first place's share of the walks.</param>
    /// <param name="LogCount">The log-likelihood of the day's count.</param>
    /// <param name="IfFirstIsFaster">The weight of this sharing where the first is the faster walker.</param>
    /// <param name="IfFirstIsSlower">Its weight otherwise.</param>
    internal readonly record struct Sharing(double OfFirst, double LogCount, double IfFirstIsFaster, double IfFirstIsSlower);

    /// <param name="Levels">For each place, the level of its walker; null where it is empty.</param>
    /// <param name="Widening">How many times wider than usual the day's spread was.</param>
    internal sealed record Presence(double?[] Levels, double Widening)
    {
        /// <summary>For each place, the variance of its level that comes of not knowing whether the other is taken.</summary>
        public double[] Variances { get; init; } = [0, 0];
    }
}
