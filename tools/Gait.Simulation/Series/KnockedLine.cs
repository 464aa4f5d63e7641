using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Series;

/// <summary>A realistic series of walks under a line whose sensors get knocked, taken through the sensors, the radio and the firmware.</summary>
internal sealed record KnockedLine
{
    /// <summary>The sensors are blind for up to ten seconds after a walk.</summary>
    private const long LeastWaitMs = 30_000;

    public RealisticSeries Series { get; init; } = new();

    public SensorModel Sensors { get; init; } = new() { PlacementSdCm = 3 };

    /// <summary>In the order of their days. Each happens at noon, and moves a sensor toward the line's far end.</summary>
    public IReadOnlyList<(int Day, int Place, double Cm)> Knocks { get; init; } = [];

    public bool Calibrated { get; init; }

    /// <summary>The share of passes with a stop of half a second to four seconds.</summary>
    public double StopShare { get; init; } = 0.05;

    /// <summary>What the gateway published, and the same days with the true speeds.</summary>
    public (HomeHistory Measured, HomeHistory True) Draw(int days, int seed)
    {
        HomeHistory truth = Series.Draw(days, seed);
        Home home = Calibrated ? Calibrate(truth.Home, seed) : truth.Home;
        Pass[] passes = [.. Passes(truth.Walks, new SeededRandom(seed, "knocked line"))];
        IEnumerable<Transmission> sent = Sent(home, passes, seed).Where(one =>
            Series.DeadSensor((int)((one.UtcMs - WalkSeries.StartOfDayUtcMs(0)) / TimeSpan.MillisecondsPerDay)) is not { } dead
            || one.Sensor != home.Line!.Sensors[dead]);
        return (new HomeHistory(home, Firmware(home, new RadioModel { JunkPerHour = 0 }.Receive(home.Receiver, sent, seed)), []), truth);
    }

    private static List<Walk> Firmware(Home home, IEnumerable<SerialRead> reads)
    {
        List<Walk> walks = [];
        string topic = Topics.Of(home.Name, Topics.Walk);
        Replay.Capture(home, reads, message => walks.AddRange(message.Topic == topic ? [Payloads.Walk(message.Payload)] : []));
        return walks;
    }

    private IEnumerable<Pass> Passes(IEnumerable<Walk> walks, SeededRandom random)
    {
        long utcMs = 0;
        foreach (Walk walk in walks)
        {
            utcMs = Math.Max(walk.UtcMs.GetValueOrDefault(), utcMs + LeastWaitMs);
            var pass = new Pass(utcMs, walk.SpeedMmS / 10.0, random.Chance(0.5) ? 1 : -1);
            yield return random.Chance(StopShare) ? pass with { StopAtCm = random.Between(0, 160), StopMs = 500 + random.Below(3500) } : pass;
        }
    }

    private IEnumerable<Transmission> Sent(Home home, Pass[] passes, int seed)
    {
        const long NoonMs = 12 * TimeSpan.MillisecondsPerHour;
        SensorMove[] moves = [.. Knocks.Select(knock => new SensorMove(WalkSeries.StartOfDayUtcMs(knock.Day) + NoonMs, knock.Place, knock.Cm))];
        return (Sensors with { Moves = moves }).Sense(home, passes, seed);
    }

    // The mean gaps of walks at a known metre a second.
    private Home Calibrate(Home home, int seed)
    {
        var simulator = new Simulator(home, seed) { Sensors = Sensors, Air = RadioModel.Ideal };
        List<Walk> walks = Firmware(home, simulator.Reads(Scripts.BackAndForth(Enumerable.Repeat(100.0, 40))));
        DirectionModel Model(int direction)
        {
            int?[][] times =
                [.. walks.Where(walk => walk.Direction == direction && !walk.AtMs.Contains(null)).Select(walk => walk.AtMs.Order().ToArray())];
            return new DirectionModel([.. Enumerable.Range(0, 3).Select(gap => (int)times.Average(at => at[gap + 1] - at[gap])!)], CMmS: 1000);
        }

        return home with { Line = home.Line! with { Model = new LineModel(0.75, Model(1), Model(-1)) } };
    }
}
