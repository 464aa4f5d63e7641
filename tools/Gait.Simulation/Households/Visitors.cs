using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Households;

/// <summary>Adds company to a resident's days. Visitors come only when the resident is up and at home.</summary>
internal sealed record Visitors(int Seed)
{
    private const long MinuteMs = TimeSpan.MillisecondsPerMinute;
    private const long DayMs = TimeSpan.MillisecondsPerDay;
    private const long LongestQuietMs = 20 * MinuteMs;
    private const int TriesPerVisit = 50;

    public double PerWeek { get; init; } = 3;

    public (double Least, double Most) Minutes { get; init; } = (30, 180);

    /// <summary>How a visitor moves: by default as much as the default resident, and faster.</summary>
    public Resident Visitor { get; init; } = new() { SpeedCmS = _ => 120, OutingChance = 0 };

    /// <summary>The resident's script with a visitor's on top, who comes and goes by the entrance.</summary>
    public (IEnumerable<Movement> Script, IReadOnlyList<Stay> Stays) Join(Home home, IReadOnlyList<Movement> resident)
    {
        List<Stay> stays = Plan([.. resident.Select(movement => movement.UtcMs)]);
        string? door = home.Sensors.FirstOrDefault(sensor => sensor.Kind == SensorKind.Entrance)?.Id;
        List<Movement> theirs = [];
        foreach ((int index, Stay stay) in stays.Index())
        {
            theirs.AddRange(Visitor.Live(home, stay.FromUtcMs, (double)stay.DurationMs / DayMs, Seed + 1000 + index));
            if (door is not null)
            {
                theirs.AddRange(DoorUse(stay).Select(use => new Motion(use.UtcMs, door, use.Open)));
            }
        }

        return (Scripts.Together(resident, theirs.OrderBy(movement => movement.UtcMs)), stays);
    }

    /// <summary>A real recording with visits planted in it. Each visitor is the same home's firings from some other time.</summary>
    public (IReadOnlyList<Firing> Firings, IReadOnlyList<Stay> Stays) Overlay(Home home, IReadOnlyList<Firing> recording)
    {
        long[] times = [.. recording.Select(firing => firing.UtcMs)];
        string? door = home.Sensors.FirstOrDefault(sensor => sensor.Kind == SensorKind.Entrance)?.Id;
        var random = new SeededRandom(Seed, "borrowed times");
        List<Firing> firings = [.. recording];
        List<Stay> stays = [];
        foreach (Stay stay in Plan(times))
        {
            if (Pick(times, stay.DurationMs, [stay], random) is not { } source)
            {
                continue;
            }

            stays.Add(stay);
            firings.AddRange(recording
                .Where(firing => source.Contains(firing.UtcMs) && firing.Sensor != door)
                .Select(firing => firing with { UtcMs = firing.UtcMs - source.FromUtcMs + stay.FromUtcMs }));
            if (door is not null)
            {
                firings.AddRange(DoorUse(stay).Select(use => new Firing(use.UtcMs, door, use.Open)));
            }
        }

        return ([.. firings.OrderBy(firing => firing.UtcMs)], stays);
    }

    private static (long UtcMs, bool Open)[] DoorUse(Stay stay) =>
        [(stay.FromUtcMs, true), (stay.FromUtcMs + 8000, false), (stay.UntilUtcMs - 8000, true), (stay.UntilUtcMs, false)];

    /// <summary>A stretch without a long quiet in it, an hour or more from all that are taken.</summary>
    private static Stay? Pick(long[] times, long durationMs, List<Stay> taken, SeededRandom random)
    {
        for (int tries = 0; tries < TriesPerVisit; tries++)
        {
            long fromUtcMs = (long)random.Between(times[0], times[^1] - durationMs);
            var stay = new Stay(fromUtcMs, fromUtcMs + durationMs);
            var withMargin = new Stay(stay.FromUtcMs - (60 * MinuteMs), stay.UntilUtcMs + (60 * MinuteMs));
            int found = Array.BinarySearch(times, fromUtcMs);
            int next = Math.Max(1, found >= 0 ? found : ~found);
            while (times[next] < stay.UntilUtcMs && times[next] - times[next - 1] <= LongestQuietMs)
            {
                next++;
            }

            if (times[next] - times[next - 1] <= LongestQuietMs && taken.All(other => other.OverlapMs(withMargin) == 0))
            {
                return stay;
            }
        }

        return null;
    }

    private List<Stay> Plan(long[] times)
    {
        var random = new SeededRandom(Seed, "visits");
        int days = times.Select(utcMs => utcMs / DayMs).Distinct().Count();
        List<Stay> stays = [];
        for (int i = 0; i < PerWeek * days / 7; i++)
        {
            if (Pick(times, (long)(random.Between(Minutes.Least, Minutes.Most) * MinuteMs), stays, random) is { } stay)
            {
                stays.Add(stay);
            }
        }

        return [.. stays.OrderBy(stay => stay.FromUtcMs)];
    }
}
