using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Demo;

/// <summary>The demo's simulated resident, who is steady for three months and then slows down.</summary>
internal static class DemoStory
{
    public const int Days = 120;
    public const int SlowsFromDay = 85;
    public const double UsualCmS = 92;
    public const double SlowerCmS = 78;
    public const int LastWalks = 12;

    private const int SlowingDays = 5;

    // The last day begins at 06:00, with the resident in bed.
    private const long LastDayUtcMs = Scripts.StartUtcMs + (Days * TimeSpan.MillisecondsPerDay) - (2 * TimeSpan.MillisecondsPerHour);

    public static Home Home { get; } = SampleHomes.Flat("demo");

    public static Simulator Simulator { get; } = new(Home, Seed: 1);

    /// <summary>The radio of all days but the last, through the firmware at full speed.</summary>
    public static HomeHistory EarlierDays(CancellationToken cancel)
    {
        var walks = new List<Walk>();
        var firings = new List<Firing>();
        Replay.Capture(Home, Simulator.Reads(Script().TakeWhile(movement => movement.UtcMs < LastDayUtcMs)), message =>
        {
            cancel.ThrowIfCancellationRequested();
            if (message.Topic == Topics.Of(Home.Name, Topics.Walk))
            {
                walks.Add(Payloads.Walk(message.Payload));
            }
            else if (message.Topic == Topics.Of(Home.Name, Topics.Events))
            {
                firings.AddRange(Payloads.Events(message.Payload).Firings);
            }
        });
        return new HomeHistory(Home, walks, firings);
    }

    /// <summary>The last day's movements, as far as its first <see cref="LastWalks"/> passes.</summary>
    public static IReadOnlyList<Movement> LastDay()
    {
        int passes = 0;
        return
        [
            .. Script()
                .SkipWhile(movement => movement.UtcMs < LastDayUtcMs)
                .TakeWhile(movement => movement is not Pass || ++passes <= LastWalks),
        ];
    }

    private static IEnumerable<Movement> Script() => Simulator.Live(
        new Resident
        {
            SpeedCmS = day => double.Lerp(UsualCmS, SlowerCmS, Math.Clamp((day - SlowsFromDay) / SlowingDays, 0, 1)),
            WalksPerDay = 24,
            MotionsPerDay = 120,
        },
        Days + 2);
}
