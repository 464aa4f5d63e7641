using Gait.Model.Messages;
using Gait.Model.Time;
using Gait.Simulation.Households;
using Gait.Simulation.Series;

namespace Gait.Simulation.Demo;

/// <summary>The homes of `gait demo --serve`. Their walks are drawn directly, with no sensors in between.</summary>
internal static class DemoFleet
{
    private const int Year = 364;

    public static IReadOnlyList<DemoHome> Homes { get; } =
    [
        new("alder", "steady", At(_ => 84), Year),
        new("birch", "slowed by 14 cm/s twelve days ago", At(day => day < Year - 12 ? 78 : 64), Year),
        new("cedar", "slowing by 15 cm/s a year", At(day => 72 - (15.0 * day / Year)), Year),
        new("elm", "slowed after a fall, and recovered", At(day => day < 170 ? 70 : Math.Min(70, 52 + (0.25 * (day - 170)))), Year),
        new("hazel", "walks half as often as before", At(_ => 66) with { WalksPerDay = day => day < Year - 18 ? 24 : 9 }, Year),
        new("holly", "walks less evenly than before", At(_ => 58) with { Variation = day => day < Year - 14 ? 0.2 : 0.36 }, Year),
        new("juniper", "its gateway lost its power three hours ago", At(_ => 91), 250) { SilentForMs = 3 * LocalCalendar.HourMs },
        new("larch", "a line sensor died five days ago", At(_ => 63) with { DeadSensor = day => day < 295 ? null : 2 }, 300)
        {
            Alert = new Alert(AlertNames.LineSensorMissing, "line3"),
        },
        new("maple", "got faster with exercise", At(day => 55 + Math.Clamp(0.12 * (day - 120), 0, 12)), Year),
        new("oak", "was away for a month", At(_ => 75) with { WalksPerDay = day => day is >= 200 and < 230 ? 0 : 12 }, Year),
        new("rowan", "was installed nine days ago", At(_ => 69), 9),
        new("willow", "steady, and has no stored home file", At(_ => 52) with { WalksPerDay = _ => 7 }, 180) { HasFile = false },
        new("aspen", "a couple, of whom the slower slowed by 12 cm/s three weeks ago", Even(day => day < Year - 21 ? 55 : 43), Year)
        {
            Others = home => home with { Partner = Even(_ => 98) },
        },
        new("beech", "steady, and a faster partner left two weeks ago", Even(_ => 55), Year)
        {
            Others = home => home with { Partner = Even(_ => 98) with { WalksPerDay = day => day < Year - 14 ? 18 : 0 } },
        },
        new("linden", "lost 15 cm/s in three months, as a carer came more often", Even(day => 61 - Math.Max(0, (day - Year + 90) / 6.0)),
            Year)
        {
            Others = home => home with { Callers = [Caller.GrowingCarer(Year - 90)] },
        },
        new("poplar", "steady, with a dog, and a robot vacuum since last month", Even(_ => 64), Year)
        {
            Others = home => home with { DogShare = _ => 0.25, Callers = [Caller.Robot(day => day >= Year - 30)] },
        },
    ];

    // Without the slow wander and the seasons of a real home, so that each row shows its own story alone.
    private static RealisticSeries At(Func<int, double> speedCmS) => new() { SpeedCmS = speedCmS, WanderSdCmS = 0, YearlyCmS = 0 };

    private static RealisticSeries Even(Func<int, double> speedCmS) => At(speedCmS) with { Variation = _ => 0.2 };
}
