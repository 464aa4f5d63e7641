using static Gait.Analysis.Walkers.HeardDay;

namespace Gait.Analysis.Walkers;

/// <summary>
/// Finds visitors from the line alone, as bursts of passes at a speed that is not the residents'. A hidden Markov model runs over the
/// slots of one day. Its states are no visitor, a visitor at each of 13 speeds, and a busy spell of the residents' own. A visitor is
/// likelier at the hours and speeds at which one came on earlier days, which is how a carer's or a robot's few passes are known.
/// </summary>
internal sealed class CompanyBursts
{
    private const int Speeds = 13;
    private const int Busy = Speeds;
    private const int Nobody = Speeds + 1;
    private const int States = Speeds + 2;
    private const double SlowestLog = -1.7;
    private const double SpeedStep = 0.2;
    private const double VisitorSpread = 0.22;

    /// <summary>A visit adds six passes an hour, and lasts about an hour.</summary>
    private const double PassesInSlot = 6.0 / SlotsInHour;

    private const double Leaves = 1.0 / SlotsInHour;
    private const double NewVisitsPerDay = 0.2;
    private const double BusySpellsPerDay = 0.5;
    private const double MemoryDays = 20;

    /// <summary>Of what is learned, the part that holds at any hour.</summary>
    private const double AnyHourShare = 0.25;

    /// <summary>In spreads. A visitor nearer than this to a resident's pace is not told from that resident.</summary>
    private const double LeastApart = 1.5;

    // How often each state was taken in each slot, and how many of the residents' walks fell in each hour, on earlier days.
    private readonly double[] _taken = new double[MostSlots * States];
    private readonly double[] _hours = [.. Enumerable.Range(0, 25).Select(hour => hour is >= 7 and < 22 ? 3.0 : 1.0)];

    private readonly double[] _arrivals = new double[MostSlots * States];
    private readonly double[] _likelihoods = new double[MostSlots * States];
    private readonly double[] _posteriors = new double[MostSlots * States];

    /// <summary>Reads a day, and learns from it.</summary>
    /// <param name="day">The day.</param>
    /// <param name="skipped">For each walk, whether it is already left out.</param>
    /// <param name="walkers">Those who were present on the day before.</param>
    /// <param name="widening">How many times wider than usual their spread was on that day.</param>
    public Bursts Read(HeardDay day, bool[] skipped, Walker[] walkers, double widening)
    {
        const double JumpCost = 4;
        double[] levels = Array.ConvertAll(walkers, walker => walker.Level);
        double hours = _hours.Sum();
        double[] rates =
            Array.ConvertAll(_hours, share => Math.Max(1, walkers.Sum(walker => walker.WalksPerDay)) * share / hours / SlotsInHour);
        Expect(walkers, widening);
        double best = Forward(day, skipped, Densities(day, walkers, levels, widening), rates);
        Bursts bursts = Smooth(day, skipped, Densities(day, walkers, levels, widening), rates);

        // A resident who has suddenly slowed also walks at a speed that is not yesterday's, and must not be left out for it.
        if (bursts.Own.Where((_, walk) => !skipped[walk]).Sum(own => 1 - own) >= 2)
        {
            double[] chosen = levels;
            foreach (double[] jumped in Jumps(levels))
            {
                double likelihood = Forward(day, skipped, Densities(day, walkers, jumped, widening), rates) - JumpCost;
                (best, chosen) = likelihood > best ? (likelihood, jumped) : (best, chosen);
            }

            double[] densities = Densities(day, walkers, chosen, widening);
            Forward(day, skipped, densities, rates);
            bursts = Smooth(day, skipped, densities, rates);
        }

        Learn(day, bursts);
        return bursts;
    }

    /// <summary>The same day where visitors are not looked for.</summary>
    public static Bursts None(HeardDay day, bool[] skipped) => new(
        Array.ConvertAll(skipped, skip => skip ? 0.0 : 1.0), Array.ConvertAll(day.Walks, _ => 1.0), new double[MostSlots]);

    private static IEnumerable<double[]> Jumps(double[] levels) =>
        from jump in (double[])[-0.2, -0.45, -0.75, 0.3]
        from who in Enumerable.Range(0, levels.Length)
        select levels.Select((level, i) => i == who ? level + jump : level).ToArray();

    private static double[] Densities(HeardDay day, Walker[] walkers, double[] levels, double widening)
    {
        double total = walkers.Sum(walker => walker.WalksPerDay + 1);
        var densities = new double[day.Walks.Length];
        for (int who = 0; who < walkers.Length; who++)
        {
            Pace pace = walkers[who].Pace.Widened(widening);
            for (int walk = 0; walk < densities.Length; walk++)
            {
                densities[walk] += (walkers[who].WalksPerDay + 1) / total * pace.Density(day.LogSpeeds[walk] - levels[who]);
            }
        }

        return densities;
    }

    // How many times more often a walk at this speed comes in a state than with nobody there, less one.
    private static double Excess(int state, double logSpeed, double density, double rate) =>
        PassesInSlot / rate * (state == Busy ? 1 : Pace.Bell(logSpeed - SlowestLog - (state * SpeedStep), VisitorSpread) / density);

    private void Expect(Walker[] walkers, double widening)
    {
        for (int state = 0; state < Nobody; state++)
        {
            double speed = SlowestLog + (state * SpeedStep);
            bool isHidden = state != Busy && walkers.Any(walker =>
                walker.Role == WalkerRole.Resident && Math.Abs(walker.Level - speed) < LeastApart * widening * walker.Pace.Spread);

            // What is slower than the residents is more often their own bad hour than a visitor, unless it keeps hours, as a robot does.
            bool isSlower = state != Busy && walkers.All(walker => speed < walker.Level);
            double anyHour = state == Busy ? BusySpellsPerDay : NewVisitsPerDay / Speeds / (isSlower ? 10 : 1);
            for (int slot = 0; slot < MostSlots && !isSlower; slot++)
            {
                anyHour += AnyHourShare * Leaves * _taken[(slot * States) + state];
            }

            for (int slot = 0; slot < MostSlots; slot++)
            {
                double usual = (1 - AnyHourShare) * Leaves * _taken[(slot * States) + state];
                _arrivals[(slot * States) + state] = isHidden ? 0 : (anyHour / MostSlots) + usual;
            }
        }

        for (int slot = 0; slot < MostSlots; slot++)
        {
            Span<double> arrivals = _arrivals.AsSpan(slot * States, States);
            arrivals[Nobody] = 1;
            for (int state = 0; state < Nobody; state++)
            {
                arrivals[Nobody] -= arrivals[state];
            }
        }
    }

    /// <summary>Fills in each slot's probabilities given the slots up to it, and returns the day's log-likelihood.</summary>
    private double Forward(HeardDay day, bool[] skipped, double[] densities, double[] rates)
    {
        const double Largest = 1e100;
        Array.Fill(_likelihoods, Math.Exp(-PassesInSlot));
        double log = 0;
        for (int walk = 0; walk < densities.Length; walk++)
        {
            int slot = day.SlotOf(day.Walks[walk].Walk.UtcMs);
            log += skipped[walk] ? 0 : Math.Log(densities[walk]);
            for (int state = 0; state < Nobody && !skipped[walk]; state++)
            {
                ref double likelihood = ref _likelihoods[(slot * States) + state];
                likelihood =
                    Math.Min(Largest, likelihood * (1 + Excess(state, day.LogSpeeds[walk], densities[walk], rates[slot / SlotsInHour])));
            }
        }

        ReadOnlySpan<double> before = [.. new double[Nobody], 1];
        for (int slot = 0; slot < MostSlots; slot++)
        {
            Span<double> now = _posteriors.AsSpan(slot * States, States);
            _likelihoods[(slot * States) + Nobody] = 1;
            double free = before[Nobody] + (Leaves * (1 - before[Nobody]));
            double sum = 0;
            for (int state = 0; state < States; state++)
            {
                double stays = state == Nobody ? 0 : (1 - Leaves) * before[state];
                sum += now[state] = (stays + (free * _arrivals[(slot * States) + state])) * _likelihoods[(slot * States) + state];
            }

            foreach (ref double probability in now)
            {
                probability /= sum;
            }

            log += Math.Log(sum);
            before = now;
        }

        return log;
    }

    private Bursts Smooth(HeardDay day, bool[] skipped, double[] densities, double[] rates)
    {
        var visited = new double[MostSlots];
        Span<double> later = stackalloc double[States];
        later.Fill(1);
        for (int slot = MostSlots - 1; slot >= 0; slot--)
        {
            Span<double> now = _posteriors.AsSpan(slot * States, States);
            (double sum, double afresh) = (0, 0);
            for (int state = 0; state < States; state++)
            {
                sum += now[state] *= later[state];
                later[state] *= _likelihoods[(slot * States) + state];
                afresh += _arrivals[(slot * States) + state] * later[state];
            }

            for (int state = 0; state < States; state++)
            {
                now[state] /= sum;
                visited[slot] += state < Speeds ? now[state] : 0;
                later[state] = state == Nobody ? 1 : Math.Min(1e100, Leaves + ((1 - Leaves) * later[state] / afresh));
            }
        }

        var own = new double[densities.Length];
        for (int walk = 0; walk < own.Length; walk++)
        {
            int slot = day.SlotOf(day.Walks[walk].Walk.UtcMs);
            own[walk] = skipped[walk] ? 0 : 1;
            for (int state = 0; state < Speeds && !skipped[walk]; state++)
            {
                double excess = Excess(state, day.LogSpeeds[walk], densities[walk], rates[slot / SlotsInHour]);
                own[walk] -= _posteriors[(slot * States) + state] * excess / (1 + excess);
            }
        }

        return new Bursts(own, densities, visited);
    }

    private void Learn(HeardDay day, Bursts bursts)
    {
        for (int cell = 0; cell < _taken.Length; cell++)
        {
            _taken[cell] += (_posteriors[cell] - _taken[cell]) / MemoryDays;
        }

        for (int hour = 0; hour < _hours.Length; hour++)
        {
            _hours[hour] += (1 - _hours[hour]) / (3 * MemoryDays);
        }

        for (int walk = 0; walk < day.Walks.Length; walk++)
        {
            _hours[day.SlotOf(day.Walks[walk].Walk.UtcMs) / SlotsInHour] += bursts.Own[walk];
        }
    }

    /// <param name="Own">For each measured walk, the probability that it was no visitor's.</param>
    /// <param name="Densities">For each, the density of the residents' speeds that was assumed.</param>
    /// <param name="Visited">For each slot, the probability that a visitor was there.</param>
    internal sealed record Bursts(double[] Own, double[] Densities, double[] Visited)
    {
        /// <summary>The probability that a walk with no speed, in this slot, was no visitor's.</summary>
        public double OwnAt(int slot) => 1 - (0.8 * Visited[slot]);
    }
}
