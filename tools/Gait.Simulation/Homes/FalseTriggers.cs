using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>Scripts in which the line's sensors fire with nobody there. Each is in time order, and every rate is an assumption.</summary>
internal sealed class FalseTriggers(SensorLine line, long startUtcMs, double days, int seed)
{
    private readonly long _endUtcMs = startUtcMs + (long)(days * TimeSpan.MillisecondsPerDay);

    /// <summary>Warm air: each sensor fires at random, on average this often, during that share of every four hours.</summary>
    public IEnumerable<Movement> WarmAir(double everyS, double share = 1)
    {
        const long CycleMs = 4 * TimeSpan.MillisecondsPerHour;
        var random = new SeededRandom(seed, "warm air");
        return RandomTimes(random, everyS * 1000 / line.Sensors.Count)
            .Where(atMs => (atMs - startUtcMs) % CycleMs >= (1 - share) * CycleMs)
            .Select(atMs => new Motion(atMs, random.OneOf(line.Sensors)));
    }

    /// <summary>One sensor fires at a steady period.</summary>
    public IEnumerable<Movement> Ticking(int place, double everyS)
    {
        for (double atMs = startUtcMs; atMs < _endUtcMs; atMs += everyS * 1000)
        {
            yield return new Motion((long)atMs, line.Sensors[place]);
        }
    }

    /// <summary>After each dip in their supply the sensors warm up again, and each fires up to that many times meanwhile.</summary>
    public IEnumerable<Movement> SupplyDips(double dipsADay, double warmUpS, int mostPulses)
    {
        var random = new SeededRandom(seed, "dips");
        return (from dipMs in RandomTimes(random, TimeSpan.MillisecondsPerDay / dipsADay)
                from sensor in line.Sensors
                from pulse in Enumerable.Range(0, random.Below(mostPulses + 1))
                select new Motion(dipMs + (long)random.Between(0, warmUpS * 1000), sensor)).OrderBy(motion => motion.UtcMs);
    }

    private IEnumerable<long> RandomTimes(SeededRandom random, double meanWaitMs)
    {
        for (double atMs = startUtcMs + random.Wait(meanWaitMs); atMs < _endUtcMs; atMs += random.Wait(meanWaitMs))
        {
            yield return (long)atMs;
        }
    }
}
