using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using MathNet.Numerics.Statistics;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>Simulated walks beside what the firmware made of them. Errors are in cm/s, over all walks caught, flagged or not.</summary>
internal sealed record Accuracy(int Walks, IReadOnlyList<(Pass Truth, Walk Found)> Caught, int Invented)
{
    public const int PapersWalks = 882;

    private const double FastCmS = 130;

    public double CaughtShare => (double)Caught.Count / Walks;

    public double Bias => Caught.Select(ErrorOf).Mean();

    public double Sd => Caught.Select(ErrorOf).StandardDeviation();

    /// <summary>The range that holds 95% of normally distributed errors.</summary>
    public string Limits => $"{Bias - (1.96 * Sd):F1} to {Bias + (1.96 * Sd):F1}";

    public double FastBias => Caught.Where(pair => pair.Truth.SpeedCmS > FastCmS).Select(ErrorOf).Mean();

    public double FastCaughtShare { get; private init; }

    /// <summary>The same without the walks that flags 1 and 4 mark as doubtful.</summary>
    public Accuracy Trusted =>
        this with { Caught = [.. Caught.Where(pair => pair.Found.IsTrusted())] };

    /// <summary>The paper's speeds, 102 ± 30 cm/s, a few minutes apart, so that OFF codes come between them.</summary>
    public static Pass[] PaperWalks(int count, int seed) => [.. Scripts.BackAndForth(Scripts.Speeds(count, 102, 30, seed), everyMs: 180_000)];

    /// <summary>The walks that the firmware publishes from the receiver's bytes.</summary>
    public static List<Walk> Measure(Home home, IEnumerable<SerialRead> reads) => WalksOf(publish => Replay.Capture(home, reads, publish));

    /// <summary>The walks that it would publish if it dated each firing by its first copy heard.</summary>
    public static List<Walk> MeasureByFirstCopy(Home home, IEnumerable<SerialRead> reads)
    {
        Dictionary<string, string> ids = home.Sensors.ToDictionary(sensor => sensor.Address!, sensor => sensor.Id);
        IEnumerable<Firing> firings = Replay.Bursts(home.Receiver, reads)
            .Where(burst => burst.State == "on" && ids.ContainsKey(burst.Address))
            .Select(burst => new Firing(burst.AtMs, ids[burst.Address]));
        return WalksOf(publish => Replay.Firings(home, firings, publish));
    }

    public static List<Walk> WalksOf(Action<Action<PublishedMessage>> replay)
    {
        List<Walk> walks = [];
        replay(message =>
        {
            if (message.Topic.EndsWith("/walk", StringComparison.Ordinal))
            {
                walks.Add(Payloads.Walk(message.Payload));
            }
        });
        return walks;
    }

    /// <summary>Pairs each true pass with the first walk in its direction that began while it lasted.</summary>
    public static Accuracy Of(IReadOnlyList<Pass> truth, IReadOnlyList<Walk> walks)
    {
        List<(Pass, Walk)> caught = [];
        int next = 0;
        foreach (Pass pass in truth)
        {
            double msPerMetre = 100_000 / pass.SpeedCmS;
            while (next < walks.Count && walks[next].UtcMs < pass.UtcMs - msPerMetre - 500)
            {
                next++;
            }

            if (next < walks.Count && walks[next].UtcMs <= pass.UtcMs + (2 * msPerMetre) + pass.StopMs && walks[next].Direction == pass.Direction)
            {
                caught.Add((pass, walks[next++]));
            }
        }

        return new Accuracy(truth.Count, caught, walks.Count - caught.Count)
        {
            FastCaughtShare = (double)caught.Count(pair => pair.Item1.SpeedCmS > FastCmS) / truth.Count(pass => pass.SpeedCmS > FastCmS),
        };
    }

    public static Accuracy Pool(IReadOnlyList<Accuracy> homes) =>
        new(homes.Sum(home => home.Walks), [.. homes.SelectMany(home => home.Caught)], homes.Sum(home => home.Invented))
        {
            FastCaughtShare = homes.Average(home => home.FastCaughtShare),
        };

    /// <summary>Uncalibrated lines with 6 cm of position noise and the paper's firing probability, one for each seed.</summary>
    public static Accuracy OnAir(RadioModel air, int homes, int walksEach, bool firstCopy = false) => Pool(
    [
        .. Enumerable.Range(1, homes).Select(seed =>
        {
            var simulator = new Simulator(SampleHomes.Line(), seed) { Air = air };
            Pass[] truth = PaperWalks(walksEach, seed);
            IEnumerable<SerialRead> reads = simulator.Reads(truth);
            return Of(truth, firstCopy ? MeasureByFirstCopy(simulator.Home, reads) : Measure(simulator.Home, reads));
        }),
    ]);

    /// <summary>The usable walks of that home's uncalibrated line under the paper's walks, once for each seed.</summary>
    public static Accuracy Usable(Home home, double noiseCm, IEnumerable<int> seeds) => Pool(
    [
        .. seeds.Select(seed =>
        {
            var simulator = new Simulator(home, seed) { Sensors = new SensorModel { PositionNoiseCm = noiseCm } };
            Pass[] truth = PaperWalks(PapersWalks, seed);
            return Of(truth, Measure(home, simulator.Reads(truth))).Trusted;
        }),
    ]);

    private static double ErrorOf((Pass Truth, Walk Found) pair) => (pair.Found.SpeedMmS / 10.0) - pair.Truth.SpeedCmS;
}
