using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>The first layer: one person's habits and pace.</summary>
internal sealed record Resident
{
    /// <summary>The usual speed, given the days since the start.</summary>
    public Func<double, double> SpeedCmS { get; init; } = _ => 80;

    public double BetweenWalksSdCmS { get; init; } = 10;

    public double BetweenDaysSdCmS { get; init; } = 3;

    /// <summary>Passes under the line in a day, roughly.</summary>
    public double WalksPerDay { get; init; } = 40;

    /// <summary>Movements within a room in a day, roughly; at most about 5,000. Each trip between rooms adds its own.</summary>
    public double MotionsPerDay { get; init; } = 1000;

    /// <summary>The share of passes with a stop under the line.</summary>
    public double StopShare { get; init; } = 0.03;

    /// <summary>The chance of going out on a day, for one to three hours.</summary>
    public double OutingChance { get; init; } = 0.5;

    /// <summary>Everything that the resident does, in time order, asleep from about 22:30 to 07:00 in the home's zone.</summary>
    public IEnumerable<Movement> Live(Home home, long startUtcMs, double days, int seed)
    {
        long endUtcMs = startUtcMs + (long)(days * TimeSpan.MillisecondsPerDay);
        foreach (Movement movement in new DailyRoutine(this, home, startUtcMs, seed).Forever())
        {
            if (movement.UtcMs >= endUtcMs)
            {
                yield break;
            }

            if (movement.UtcMs >= startUtcMs)
            {
                yield return movement;
            }
        }
    }
}
