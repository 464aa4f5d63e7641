using Gait.Cli.Tests.Brokers;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

/// <summary>The commands, with wired homes. <see cref="GuideTests"/> takes one through the whole installation.</summary>
[TestClass]
internal sealed class WiredTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string HomePath => _folder.PathOf("home.json");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("", "none: GPIO4 GPIO13 GPIO18 GPIO19 GPIO21 GPIO22")]
    [DataRow("--board esp32-s3", "none: GPIO1 GPIO2 GPIO5 GPIO6 GPIO7 GPIO8")]
    [DataRow("--receiver w800rf32", "w800rf32: GPIO4 GPIO13 GPIO18 GPIO19 B9 ")]
    public async Task InitGivesOutTheBoardsFreePins(string flags, string expected)
    {
        (await GaitAsync($"init --wired --home h001 --room kitchen --door front {flags}")).Expect(0);

        Home home = HomeFile.Load(HomePath);
        Assert.AreEqual(expected, $"{HomeWords.Of(home.Receiver)}: {string.Join(' ', home.Sensors.Select(sensor => sensor.Source))}");
    }

    [TestMethod]
    [DataRow("ESP32", "GPIO 6, but no sensor gets")]
    [DataRow("ESP32-D0WD-V3", "no table of the pins")]
    public async Task InitTellsItsDoubtsAboutAProfile(string chip, string expected)
    {
        string profile = _folder.PathOf("board.json");
        await File.WriteAllTextAsync(profile, $$"""
            {
              "version": 1, "name": "own", "description": "A board", "chip": "{{chip}}", "minRevision": 0, "flashMb": 4, "psramMb": 0,
              "target": "ESP32_REV0", "firmware": "1.17.0.339", "deployKiB": 1792, "storageKiB": 256, "journalKiB": 192,
              "safePins": [4, 6, 13, 18, 19, 25, 26, 27, 32], "pins": { "rx": 26, "tx": 27, "led": 25, "heartbeat": 32 }
            }
            """);

        Assert.Contains(expected, (await GaitAsync($"init --wired --home h001 --board {profile}")).Expect(0).Error);
    }

    [TestMethod]
    [DataRow("--wired --room a,b,c,d,e", "9 wired sensors need more than the 8 pins")]
    [DataRow("--receiver none", "go only with --wired")]
    public async Task InitRefusesWhatCannotBeWired(string flags, string expected) =>
        Assert.Contains(expected, (await GaitAsync($"init --home h001 {flags}")).Expect(2).Error);

    [TestMethod]
    [DataRow(""" "pin": 25 """, "GPIO25, which an esp32-wrover cannot spare. The pins still free on an esp32-wrover are 18, 19, 21, 22, 23, 33.")]
    [DataRow(""" "pin": 13 """, "has it too. Give each sensor its own pin. The pins still free on an esp32-wrover are 18, 19, 21, 22, 23, 33.")]
    [DataRow(""" "pin": "GPIO18" """, "sensors[2].pin is \"GPIO18\", which must be a number")]
    [DataRow(""" "address": "B9" """, "receiver is \"none\"")]
    [DataRow(""" "activeLow": true """, "is for a wired sensor")]
    public async Task FlashRefusesAWrongPin(string third, string expected)
    {
        _folder.Write("home.json", $$"""
            { "home": "h001", "broker": { "url": "mqtt://broker.example.org" }, "receiver": "none",
              "sensors": [{ "id": "a", "pin": 4 }, { "id": "b", "pin": 13, "activeLow": true }, { "id": "c", {{third}} }] }
            """);

        Assert.Contains(expected, (await GaitAsync("flash --dry-run")).Expect(2).Error);
    }

    [TestMethod]
    public async Task ALineThatIsPartlyWiredAndAWiredHomeOnAComputerAreRefused()
    {
        HomeFile.Save(SampleHomes.WiredLine() with { Broker = new Broker("127.0.0.1", 1, Tls: false) }, HomePath);
        Assert.Contains("a computer has no pins", (await GaitAsync($"run --port COM3 --state {_folder.PathOf("state")}")).Expect(2).Error);

        _folder.Write("home.json", File.ReadAllText(HomePath).Replace("\"none\"", "null").Replace("\"pin\": 18", "\"address\": \"B9\""));
        Assert.Contains("Wire them all, or none", (await GaitAsync("flash --dry-run")).Expect(2).Error);
    }

    [TestMethod]
    public async Task AGatewayWithoutPinsRefusesThem()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        Home home = SampleHomes.Line() with { Broker = broker.Broker };
        await using GatewayHost host = await Site.StartGatewayAsync(home, _folder.PathOf("state"), password: null);
        HomeFile.Save(home with { Sensors = [.. home.Sensors, new Sensor("bath") { Pin = 4 }] }, HomePath);

        Assert.Contains("free pins: none. A board learns its free pins", (await GaitAsync("configure")).Expect(1).Error);
    }

    [TestMethod]
    [DataRow("--wired")]
    [DataRow("--part am312")]
    public async Task AWiredHomeIsSimulatedReplayedAndImported(string flags)
    {
        (await GaitRun.OfAsync(["simulate", "--out", _folder.Root, "--firing-probability", "1", .. flags.Split(' ')])).Expect(0);
        int passes = File.ReadLines(_folder.PathOf("truth.csv")).Count() - 1;

        GaitRun replay = (await GaitAsync($"replay {_folder.PathOf("capture.txt")}")).Expect(0);
        (await GaitAsync($"import {_folder.PathOf("capture.txt")} --db {_folder.PathOf("gait.db")}")).Expect(0);
        GaitRun export = (await GaitAsync($"export walks --format csv --db {_folder.PathOf("gait.db")}")).Expect(0);

        Assert.IsGreaterThan(20, passes);
        Assert.Contains($": {passes} walk(s)", replay.Error);
        Assert.HasCount(passes + 1, export.Out.Trim().Split('\n'));
        Assert.MatchesRegex(@"^\S+0Z GPIO\d+=1$", File.ReadLines(_folder.PathOf("capture.txt")).ElementAt(1));
    }

    [TestMethod]
    public async Task LearnFindsAWiredLineAmidRadioAndEachPartKeepsItsPolarity()
    {
        Home blank = SampleHomes.WiredLine() with { Receiver = ReceiverModel.W800 };
        Home Wired(params int[] pins) =>
            blank with { Sensors = [.. blank.Sensors.Zip(pins, (sensor, pin) => sensor with { Pin = pin, ActiveLow = pin == 13 }), new("hall", "C9")] };
        Home real = Wired(19, 4, 13, 18);
        HomeFile.Save(Wired(4, 13, 18, 19), HomePath);
        Pass[] walks = [.. Scripts.BackAndForth([95, 100, 90, 105, 95, 100], everyMs: 20_000)];
        var simulator = new Simulator(real, Seed: 2) { Air = new RadioModel { Neighbours = ["M3", "P14"], NeighbourBurstsPerHour = 200 } };
        using (var capture = new StreamWriter(_folder.PathOf("capture.txt")))
        {
            CaptureFile.Write(capture, simulator.Reads(Scripts.Together(walks, walks.Select(walk => new Motion(walk.UtcMs + 2400, "hall")))));
        }

        (await GaitAsync($"learn --line-only --capture {_folder.PathOf("capture.txt")}")).Expect(0);

        Assert.AreSequenceEqual(real.Sensors, HomeFile.Load(HomePath).Sensors);
    }

    private Task<GaitRun> GaitAsync(string line) =>
        GaitRun.OfAsync([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--config", HomePath]);
}
