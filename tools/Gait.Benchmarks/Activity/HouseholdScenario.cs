using Gait.Simulation.Households;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Activity;

/// <param name="Name">The row's name.</param>
/// <param name="Household">What happens, from <see cref="EventDay"/> on.</param>
/// <param name="ChangeCmS">The true change of the resident who is followed.</param>
/// <param name="Follows">That resident's name where two are found.</param>
internal sealed record HouseholdScenario(string Name, SimulatedHousehold Household, double ChangeCmS = 0, string Follows = "slower")
{
    public const int EventDay = 150;
    public const int Days = 240;

    private static readonly SimulatedHousehold Steady = new(At(61));
    private static readonly SimulatedHousehold Drops = new(At(61, -10));
    private static readonly SimulatedHousehold Couple = new(At(55, walks: 14)) { Partner = At(95) };

    public static HouseholdScenario[] Slowings { get; } =
    [
        new("Alone at 61", Drops, -10),
        new("Alone at 55", new(At(55, -10, 14)), -10),
        new("Alone at 95", new(At(95, -10)), -10),
        new("Couple at 55 and 95: the slower", Couple with { Resident = At(55, -10, 14) }, -10),
        new("Couple at 55 and 95: the faster", Couple with { Partner = At(95, -10) }, -10, "faster"),
        new("Couple at 55 and 85, stated: the slower", new(At(55, -10, 14)) { Partner = At(85), StatedResidents = 2 }, -10),
        new("Behind a weekday carer", Drops with { Callers = [Caller.Carer(_ => true)] }, -10),
        new("Behind a weekly cleaner", Drops with { Callers = [Caller.Cleaner] }, -10),
        new("Behind a dog", Drops with { DogShare = _ => 0.25 }, -10),
        new("Loses 15 in 90 days, alone", new(Declining), -15),
        new("The same behind a growing carer", new(Declining) { Callers = [Caller.GrowingCarer(EventDay - 30)] }, -15),
        new("Alone, from 95 to 50", new(At(95, -45)), -45),
        new("Couple at 55 and 95: the faster, to 60", Couple with { Partner = At(95, -35) }, -35, "faster"),
        new("Bad hours double", new(At(80)) { BadHoursShare = day => day < EventDay ? 0.25 : 0.5 }, -9),
        new("Bad hours begin", new(At(80)) { BadHoursShare = day => day < EventDay ? 0 : 0.3 }, -11),
    ];

    public static HouseholdScenario[] Comings { get; } =
    [
        new("Nobody comes or goes", Steady),
        new("A couple, and nobody comes or goes", Couple),
        new("The faster partner dies", Couple with { Partner = At(95, lives: Before) }),
        new("The slower partner dies", Couple with { Resident = At(55, walks: 14, lives: Before) }, Follows: "faster"),
        new("The faster is away three weeks", Couple with { Partner = At(95, lives: day => !During(day, 21)) }),
        new("The slower is away three weeks", Couple with { Resident = At(55, walks: 14, lives: day => !During(day, 21)) },
            Follows: "faster"),
        new("A faster partner moves in", Couple with { Partner = At(95, lives: After) }),
        new("A slower partner moves in", Couple with { Resident = At(55, walks: 14, lives: After) }, Follows: "faster"),
        new("A relative at 100 minds the house for two weeks",
            new(At(61, lives: day => !During(day, 14))) { Partner = At(100, walks: 12, lives: day => During(day, 14)) }),
        new("A carer starts", Steady with { Callers = [Caller.Carer(After)] }),
        new("A carer stops", Steady with { Callers = [Caller.Carer(Before)] }),
        new("Grandchildren stay a week", Steady with { Callers = [Caller.Children(day => During(day, 7))] }),
        new("A dog arrives", Steady with { DogShare = day => After(day) ? 0.25 : 0 }),
        new("A dog dies", Steady with { DogShare = day => Before(day) ? 0.25 : 0 }),
        new("A robot arrives", Steady with { Callers = [Caller.Robot(After)] }),
        new("A robot is given away", Steady with { Callers = [Caller.Robot(Before)] }),
        new("A cat arrives", Steady with { Callers = [Caller.Cat(After)] }),
        new("A partner of like pace moves in", Steady with { Partner = At(70, lives: After) }),
        new("Walks vary almost twice as much", new(At(61) with { Variation = day => After(day) ? 0.36 : 0.2 })),
        new("Slow night walks grow to 35%", Steady with { NightShare = day => After(day) ? 0.35 : 0.05 }, -3.7),
    ];

    public static HouseholdScenario[] Steadies { get; } =
    [
        new("Alone", Steady),
        new("Alone, 6 walks a day that vary by 25%", new(At(61, walks: 6) with { Variation = _ => 0.25 })),
        new("Couple at 55 and 95", Couple),
        new("A weekday carer", Steady with { Callers = [Caller.Carer(_ => true)] }),
        new("A dog", Steady with { DogShare = _ => 0.25 }),
        new("Good and bad hours", new(At(80)) { BadHoursShare = _ => 0.25 }),
    ];

    /// <summary>These were first run after the method was settled.</summary>
    public static HouseholdScenario[] Untuned { get; } =
    [
        new(
            "Couple at 48 and 88 with a cleaner: the slower drops 10",
            new(At(48, -10, 16)) { Partner = At(88, walks: 22), Callers = [Caller.Cleaner with { SpeedCmS = 130 }] },
            -10),
        new(
            "Couple at 65 and 110 who walk there and back: the slower drops 10",
            new(At(65, -10, 22)) { Partner = At(110, walks: 22), ReturnShare = 0.3 },
            -10),
        new("At 52 with a carer and a robot: drops 10",
            new(At(52, -10, 15)) { Callers = [Caller.Carer(_ => true), Caller.Robot(_ => true)] }, -10),
        new("At 58, a son at 115 stays three weeks",
            new(At(58, walks: 14)) { Partner = At(115, walks: 12, lives: day => During(day, 21)) }),
        new(
            "At 68, an evening carer at 120 stops",
            new(At(68, walks: 24)) { Callers = [new Caller(120, day => Before(day) ? [new Spell(19, 0.5, 4)] : [])] }),
    ];

    private static RealisticSeries Declining =>
        At(61) with { SpeedCmS = day => 61 - (15 * Math.Clamp((day - EventDay + 30) / 90.0, 0, 1)) };

    private static bool Before(int day) => day < EventDay;

    private static bool After(int day) => day >= EventDay;

    private static bool During(int day, int days) => day >= EventDay && day < EventDay + days;

    private static RealisticSeries At(double speedCmS, double changeCmS = 0, double walks = 18, Func<int, bool>? lives = null) => new()
    {
        SpeedCmS = day => speedCmS + (After(day) ? changeCmS : 0),
        WalksPerDay = day => lives?.Invoke(day) == false ? 0 : walks,
        Variation = _ => 0.2,
    };
}
