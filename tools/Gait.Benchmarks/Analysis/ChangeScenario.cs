using Gait.Model.Records;
using Gait.Simulation.Series;

namespace Gait.Benchmarks.Analysis;

/// <summary>A kind of simulated home.</summary>
/// <param name="Name">For its row.</param>
/// <param name="Series">Null for the independent days of <see cref="WalkSeries"/>.</param>
/// <param name="UsualCmS">The level before any change.</param>
/// <param name="Tuned">Whether the detector's constants were chosen with this kind in view.</param>
internal sealed record ChangeScenario(string Name, RealisticSeries? Series, double UsualCmS = RealisticSeries.UsualCmS, bool Tuned = true)
{
    public static ChangeScenario Realistic { get; } = new("18 walks a day", new RealisticSeries());

    public static ChangeScenario Independent { get; } = new("independent days", null, UsualCmS: 90);

    public static IReadOnlyList<ChangeScenario> All { get; } =
    [
        new("6 walks a day", new RealisticSeries { WalksPerDay = _ => 6 }),
        Realistic,
        new("40 walks a day", new RealisticSeries { WalksPerDay = _ => 40 }),
        new("persistent", RealisticSeries.Persistent),
        Independent,
        new(
            "brisk (not tuned)",
            new RealisticSeries
                { WalksPerDay = _ => 25, Variation = _ => 0.18, WanderSdCmS = 3, Persistence = 0.8, WeeklyCmS = 3, YearlyCmS = 2 },
            UsualCmS: 95,
            Tuned: false),
        new(
            "frail (not tuned)",
            new RealisticSeries
            {
                WalksPerDay = day => day % 75 >= 69 ? 0 : 10,
                CountShape = 3,
                Variation = _ => 0.33,
                BetweenDaysSdCmS = 3,
                WanderSdCmS = 1.5,
                Persistence = 0.95,
                YearlyCmS = 1,
            },
            UsualCmS: 42,
            Tuned: false),
    ];

    public bool IsAway(int day) => Series?.WalksPerDay(day) == 0;

    public HomeHistory Draw(Func<int, double> changeCmS, int days, int seed) => Series is null
        ? new WalkSeries { SpeedCmS = day => UsualCmS + changeCmS(day) }.Draw(days, seed)
        : (Series with { SpeedCmS = day => UsualCmS + changeCmS(day) }).Draw(days, seed);
}
