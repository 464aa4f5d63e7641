using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Recordings;
using Gait.Model.Text;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

[TestClass]
internal sealed class CalibrateTests : IDisposable
{
    private const double TrueLengthMm = 1950;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task StopwatchTimesAndADatabaseGiveTheTrueLength()
    {
        string[] files = Record("a", walks: 30);
        string db = _folder.PathOf("gait.db");
        (await GaitRun.OfAsync("import", files[5], "--config", files[1], "--db", db)).Expect(0);

        (await GaitRun.OfAsync(["calibrate", .. files[..4], "--db", db, "--distance", "4,0"])).Expect(0);

        using var database = Database.Open(db);
        Assert.IsNotNull(database.FindHome(HomeFile.Load(files[1]).Name)!.Line!.Model);
        AssertTrueLength(files[1]);
    }

    [TestMethod]
    public async Task SeveralLinesShareOneRho()
    {
        string[] first = Record("a", walks: 20);
        string[] second = Record("b", walks: 24);

        GaitRun run = (await GaitRun.OfAsync(["calibrate", .. first, .. second, "--distance", "4"])).Expect(0);

        Assert.Contains("fitted across the lines", run.Out);
        Assert.AreEqual(HomeFile.Load(first[1]).Line!.Model!.Rho, HomeFile.Load(second[1]).Line!.Model!.Rho);
    }

    [TestMethod]
    [DataRow(14, "--distance 4", 2, "too few walks")]
    [DataRow(30, "--distance 10", 2, "the reference's unit or distance")]
    [DataRow(30, "--rho 1", 2, "no distance")]
    [DataRow(30, "--distance 4 --offset 3600", 2, "only 0 of the 30")]
    [DataRow(30, "--distance 4 --gateway", 2, "only one of")]
    [DataRow(30, "--distance 4 --dry-run", 0, "error after")]
    public async Task ARefusalOrADryRunWritesNoModel(int walks, string flags, int exitCode, string expected)
    {
        string[] files = Record("a", walks);

        GaitRun run = (await GaitRun.OfAsync(["calibrate", .. files, .. flags.Split(' ')])).Expect(exitCode);

        Assert.Contains(expected, run.Out + run.Error);
        Assert.IsNull(HomeFile.Load(files[1]).Line!.Model);
    }

    [TestMethod]
    public async Task StopwatchTimesAreAskedForAfterEachWalkAndKept()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        Home home = SampleHomes.Line() with { Broker = broker.Broker };
        string path = _folder.PathOf("home.json");
        HomeFile.Save(home, path);
        await using VirtualFlat flat = await VirtualFlat.StartAsync(home, Long(home), _folder);
        await using GatewayClient watcher = await GatewayClient.ConnectAsync(home, null, CancellationToken.None);
        double[] speedsCmS = [.. Scripts.Speeds(17, 90, 15, seed: 1)];

        // The distance, a slip, a time for each of 16 walks, and the end.
        string typed = $"5\n5 s\n{string.Concat(speedsCmS[..16].Select(speed => $"{500 / speed:0.00}\n"))}q\n";
        Task<GaitRun> run = Task.Run(() => GaitRun.OfAsync(["calibrate", "--config", path], typed));
        using var limit = new CancellationTokenSource(Eventually.TimeLimit);
        await watcher.WatchAsync(limit.Token).FirstAsync(message => message is { Name: Topics.Health, Retained: false });
        await flat.PlayAsync(Scripts.BackAndForth(speedsCmS, flat.SoonMs));

        Assert.Contains("\"5 s\" is not the seconds", (await run).Expect(0).Error);
        AssertTrueLength(path);
        Assert.HasCount(17, File.ReadAllLines(Directory.GetFiles(_folder.Root, "home.stopwatch-*.csv").Single()));
    }

    private static Simulator Long(Home home) =>
        Simulator.Ideal(home) with { Sensors = SensorModel.Ideal with { TruePositionsCm = [0, 65, 130, TrueLengthMm / 10] } };

    // c is the speed of a walk with exactly the model's gaps.
    private static void AssertTrueLength(string path)
    {
        LineModel model = HomeFile.Load(path).Line!.Model!;
        Assert.AreEqual(TrueLengthMm, model.Forward.CMmS * model.Forward.GapsMs.Sum() / 1000.0, delta: 5);
        Assert.AreEqual(TrueLengthMm, model.Return.CMmS * model.Return.GapsMs.Sum() / 1000.0, delta: 5);
    }

    /// <summary>Writes a home file, stopwatch times over 4 m and a capture, and returns the flags that name them.</summary>
    private string[] Record(string name, int walks)
    {
        Home home = SampleHomes.Line(name);
        Pass[] passes = [.. Scripts.BackAndForth(Scripts.Speeds(walks, 75, 10, seed: walks))];
        HomeFile.Save(home, _folder.PathOf($"{name}.json"));
        using var capture = new StringWriter();
        CaptureFile.Write(capture, Long(home).Reads(passes));
        IEnumerable<string> rows = passes.Select(pass => $"{Timestamps.Format(pass.UtcMs - 9000)},{400 / pass.SpeedCmS:0.00}\n");
        return
        [
            "--config", _folder.PathOf($"{name}.json"),
            "--reference", _folder.Write($"{name}.csv", $"time,seconds\n{string.Concat(rows)}"),
            "--capture", _folder.Write($"{name}.txt", capture.ToString()),
        ];
    }
}
