using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>One home at 18 walks a day, in which a sensor may be knocked and the resident may slow, on the same day.</summary>
/// <param name="Seed">Draws the resident's pace, the sensors' aim and all noise.</param>
internal sealed record MoveTrial(int Seed)
{
    public const int WalksPerDay = 18;

    private const long DayMs = TimeSpan.MillisecondsPerDay;
    private const double StopShare = 0.03;

    public int DaysBefore { get; init; } = 21;

    public int DaysAfter { get; init; } = 14;

    public int Place { get; init; }

    public double MoveCm { get; init; }

    public double SlowingCmS { get; init; }

    /// <summary>Gives the home its model before the first day; null leaves it uncalibrated.</summary>
    public Func<Simulator, Home>? Calibration { get; init; }

    public SensorModel Sensors { get; init; } = new() { PlacementSdCm = 4 };

    private long EventUtcMs => Scripts.StartUtcMs + (DaysBefore * DayMs);

    public MoveOutcome Run()
    {
        var simulator = new Simulator(SampleHomes.Line(), Seed) { Sensors = Sensors with { Moves = [new(EventUtcMs, Place, MoveCm)] } };
        simulator = simulator with { Home = Calibration?.Invoke(simulator) ?? simulator.Home };
        Pass[] truth = [.. Passes()];
        LineRun run = LineRun.ByCapture(simulator, truth);
        (Alert Alert, long UtcMs)[] named = [.. run.Raised.Where(raised => raised.Alert.Name == AlertNames.SensorMoved)];
        (Alert Alert, long UtcMs) first = named.FirstOrDefault();
        bool isRight = MoveCm != 0 && first.UtcMs >= EventUtcMs && first.Alert.Sensor == simulator.Home.Line!.Sensors[Place];

        long settledMs = EventUtcMs + (7 * DayMs);
        var caught = Accuracy.Of(truth, run.Trusted).Caught;
        double Reading(Func<long, bool> when) => caught.Where(pair => when(pair.Truth.UtcMs))
            .Select(pair => pair.Found.SpeedMmS / 10.0 / pair.Truth.SpeedCmS).DefaultIfEmpty(double.NaN).Average();
        double laterCmS = truth.Where(pass => pass.UtcMs >= settledMs).Average(pass => pass.SpeedCmS);
        Walk[] later = [.. run.Walks.Where(walk => walk.UtcMs >= settledMs)];
        return new MoveOutcome(
            named.Length,
            isRight ? (double)(first.UtcMs - EventUtcMs) / DayMs : null,
            laterCmS * ((Reading(ms => ms >= settledMs) / Reading(ms => ms < EventUtcMs)) - 1),
            1 - ((double)later.Count(walk => walk.IsTrusted()) / later.Length),
            [.. run.Raised.Select(raised => raised.Alert.Name).Where(name => name != AlertNames.SensorMoved).Distinct()]);
    }

    private IEnumerable<Pass> Passes()
    {
        var random = new SeededRandom(Seed, "move trial");
        double levelCmS = random.Between(55, 100);
        long endMs = EventUtcMs + (DaysAfter * DayMs);
        const double RestMs = 120_000;
        int direction = 1;
        for (double atMs = Scripts.StartUtcMs; atMs < endMs; atMs += RestMs + random.Wait((DayMs / WalksPerDay) - RestMs))
        {
            double usualCmS = levelCmS - (atMs >= EventUtcMs ? SlowingCmS : 0);
            var pass = new Pass((long)atMs, random.Gaussian(usualCmS, 0.25 * usualCmS, 20, 200), direction = -direction);
            yield return random.Chance(StopShare)
                ? pass with { StopAtCm = random.Between(10, 150), StopMs = (int)random.Between(1000, 6000) }
                : pass;
        }
    }
}
