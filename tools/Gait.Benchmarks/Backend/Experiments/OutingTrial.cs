using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Analysis.Study;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>Compares the hours out of home with the time that a simulated resident spent outside the front door.</summary>
internal sealed record OutingTrial(string Name, Resident Resident)
{
    public static OutingTrial[] All { get; } =
    [
        new("An ordinary resident", new Resident()),
        new("One who sits still for hours", new Resident { WalksPerDay = 6, MotionsPerDay = 20, OutingChance = 0.9 }),
        new("A room sensor fires by itself once an hour", new Resident()) { StraysPerDay = 24 },
        new("One firing in twenty is lost, the door's too", new Resident()) { LostShare = 0.05 },
    ];

    public double StraysPerDay { get; init; }

    public double LostShare { get; init; }

    /// <summary>Each day's error in hours; null for a day without a figure.</summary>
    public double?[] Errors(int days, int seed)
    {
        Home home = SampleHomes.Flat();
        var simulator = new Simulator(home, seed);
        var random = new SeededRandom(seed, "outing trial");
        Movement[] script = [.. simulator.Live(Resident, days)];
        var truth = new TimeRanges(script.Zip(script.Skip(1))
            .Where(pair => pair is (Motion { Sensor: "door", Active: false }, Motion { Sensor: "door", Active: true }))
            .Select(pair => new TimeRange(pair.First.UtcMs, pair.Second.UtcMs)));
        IEnumerable<Firing> strays = Enumerable.Range(0, (int)(days * StraysPerDay))
            .Select(_ => new Firing((long)random.Between(script[0].UtcMs, script[^1].UtcMs), "living"));
        Firing[] firings = [.. simulator.Firings(script).Where(_ => !random.Chance(LostShare)).Concat(strays).OrderBy(one => one.UtcMs)];

        Observations observations = new HomeAnalyses(new HomeHistory(home, [], firings)).Everyone;
        var outings = new Outings(observations);
        return
        [
            .. observations.Days.Select(day => observations.Calendar.RangeOf(day.Date))
                .Select(day => outings.HoursIn(day, hasFirings: true) - ((double)truth.OverlapMs(day) / LocalCalendar.HourMs)),
        ];
    }
}
