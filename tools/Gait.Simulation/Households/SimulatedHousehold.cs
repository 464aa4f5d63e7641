using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;

namespace Gait.Simulation.Households;

/// <summary>Someone or something that passes under the line in spells: a carer, a cleaner, children, a robot or a cat.</summary>
/// <param name="SpeedCmS">Its mean speed.</param>
/// <param name="Spells">Its spells on a day.</param>
internal sealed record Caller(double SpeedCmS, Func<int, IEnumerable<Spell>> Spells)
{
    /// <summary>The SD of the logarithm of its speeds.</summary>
    public double Variation { get; init; } = 0.2;

    /// <summary>The SD of the time at which a spell begins.</summary>
    public double LateHours { get; init; } = 0.25;

    /// <summary>Six passes in an hour, each weekday morning.</summary>
    public static Caller Carer(Func<int, bool> comes) => new(110, day => comes(day) && day % 7 < 5 ? [new Spell(9, 1, 6)] : []);

    /// <summary>From one call each weekday to three every day, over 90 days.</summary>
    public static Caller GrowingCarer(int fromDay) => new(110, day => (day - fromDay) switch
    {
        < 0 => day % 7 < 5 ? [new Spell(9, 1, 5)] : [],
        < 30 => [new Spell(9, 1, 5)],
        < 60 => [new Spell(9, 1, 5), new Spell(18, 1, 5)],
        _ => [new Spell(9, 1, 5), new Spell(13, 1, 5), new Spell(18, 1, 5)],
    });

    public static Caller Cleaner { get; } = new(100, day => day % 7 == 2 ? [new Spell(10, 2, 20)] : []);

    public static Caller Children(Func<int, bool> stay) => new(120, day => stay(day) ? [new Spell(8, 12, 45)] : []);

    public static Caller Robot(Func<int, bool> runs) =>
        new(25, day => runs(day) ? [new Spell(10, 0.75, 5)] : []) { LateHours = 0, Variation = 0.1 };

    public static Caller Cat(Func<int, bool> lives) =>
        new(45, day => lives(day) ? [new Spell(0, 24, 8)] : []) { LateHours = 0, Variation = 0.35 };
}

/// <param name="FromHour">When it begins.</param>
/// <param name="Hours">How long it lasts.</param>
/// <param name="Passes">The mean of a Poisson count.</param>
internal readonly record struct Spell(double FromHour, double Hours, double Passes);

/// <summary>
/// A resident and all who share their line. The walks are drawn with no sensors in between, and every amplitude is assumed.
/// </summary>
internal sealed record SimulatedHousehold(RealisticSeries Resident)
{
    private const long HourMs = TimeSpan.MillisecondsPerHour;

    public RealisticSeries? Partner { get; init; }

    public IReadOnlyList<Caller> Callers { get; init; } = [];

    /// <summary>The share of a day's walks on which a dog at 120 cm/s runs ahead, and is measured in place of the resident.</summary>
    public Func<int, double> DogShare { get; init; } = _ => 0;

    /// <summary>
    /// The share of a day's two-hour spells in which the resident walks at 55% of their speed, as in Parkinson's disease.
    /// </summary>
    public Func<int, double> BadHoursShare { get; init; } = _ => 0;

    /// <summary>The share of a day's walks that are made at night, and a fifth slower.</summary>
    public Func<int, double> NightShare { get; init; } = _ => 0.05;

    /// <summary>The share of walks that are followed by the same person's way back, within five minutes.</summary>
    public double ReturnShare { get; init; }

    /// <summary>What the home file says.</summary>
    public int? StatedResidents { get; init; }

    /// <summary>The resident alone has the same walks with the same seed, and a longer history begins with the shorter one.</summary>
    public HomeHistory Draw(int days, int seed)
    {
        const int PartnerSeeds = 1_000_000;
        HomeHistory own = Resident.Draw(days, seed);
        var dog = new SeededRandom(seed, "dog");
        IEnumerable<(long UtcMs, double SpeedCmS)> passes = Habits(own, seed, BadHoursShare)
            .Select(pass => dog.Chance(DogShare(DayOf(pass.UtcMs))) ? (pass.UtcMs, Speed(dog, 120, 0.2)) : pass)
            .Concat(Partner is null ? [] : Habits(Partner.Draw(days, seed + PartnerSeeds), seed + PartnerSeeds, _ => 0))
            .Concat(Callers.SelectMany((caller, i) => Passes(caller, days, new SeededRandom(seed, $"caller {i}"))));
        return new HomeHistory(
            own.Home with { Residents = StatedResidents },
            [
                .. passes.OrderBy(pass => pass.UtcMs).Select((pass, i) =>
                    new Walk("00000001", i + 1, pass.UtcMs, 1 - (2 * (i % 2)), (int)Math.Clamp(10 * pass.SpeedCmS, 100, 2500), [],
                        WalkFlag.None)),
            ],
            []);
    }

    private static int DayOf(long utcMs) => (int)((utcMs - WalkSeries.StartOfDayUtcMs(0)) / TimeSpan.MillisecondsPerDay);

    private static double Speed(SeededRandom random, double meanCmS, double variation) =>
        meanCmS * Math.Exp(random.Gaussian(-variation * variation / 2, variation));

    private static IEnumerable<(long, double)> Passes(Caller caller, int days, SeededRandom random)
    {
        foreach ((int day, Spell spell) in Enumerable.Range(0, days).SelectMany(day => caller.Spells(day).Select(spell => (day, spell))))
        {
            double from = spell.FromHour + (caller.LateHours * random.Gaussian(0, 1));
            for (double hours = 0; (hours += random.Wait(spell.Hours / spell.Passes)) < spell.Hours;)
            {
                yield return (
                    WalkSeries.StartOfDayUtcMs(day) + (long)((from + hours) * HourMs), Speed(random, caller.SpeedCmS, caller.Variation));
            }
        }
    }

    private IEnumerable<(long UtcMs, double SpeedCmS)> Habits(HomeHistory history, int seed, Func<int, double> badShare)
    {
        var random = new SeededRandom(seed, "habits");
        (long spell, bool isBad, long lastUtcMs) = (-1, false, 0);
        foreach (Walk walk in history.Walks)
        {
            (long utcMs, int day) = (walk.UtcMs.GetValueOrDefault(), WalkSeries.DayOf(walk));
            (spell, isBad) = utcMs / (2 * HourMs) == spell ? (spell, isBad) : (utcMs / (2 * HourMs), random.Chance(badShare(day)));
            double speedCmS = walk.SpeedMmS / 10.0 * (isBad ? 0.55 : 1);
            (bool atNight, bool isReturn, double when) = (random.Chance(NightShare(day)), random.Chance(ReturnShare), random.Between(0, 1));
            lastUtcMs = atNight ? WalkSeries.StartOfDayUtcMs(day) + (long)(6 * when * HourMs)
                : isReturn && DayOf(lastUtcMs) == day ? lastUtcMs + (long)((0.3 + (4.7 * when)) * TimeSpan.MillisecondsPerMinute)
                : utcMs;
            yield return (lastUtcMs, atNight ? 0.8 * speedCmS : speedCmS);
        }
    }
}
