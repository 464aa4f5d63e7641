using System.CommandLine.Parsing;
using Gait.Cli.Tests.Brokers;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Setup.Calibration;
using Gait.Simulation.Homes;
using Gait.Testing;
using NodaTime;

namespace Gait.Cli.Tests.Installer;

/// <summary>Runs the commands of the installer's guides in their order, as a new user would, on the virtual board.</summary>
[TestClass]
internal sealed class GuideTests : IDisposable
{
    private const string Password = "the home's password";

    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, string> _environment = new() { [BrokerConnection.PasswordVariable] = Password };
    private Queue<string[]> _guide = [];
    private string _brokerUrl = "";

    private string HomePath => _folder.PathOf("home.json");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("Installing an X10 line", "B15", "B9 B13 B11 B15 D9 SEC-5A")]
    [DataRow("Installing a wired line", "GPIO19", "GPIO18 GPIO4 GPIO19 GPIO13 GPIO21 GPIO22")]
    public async Task ANewUserGoesFromInitToACalibratedLine(string heading, string proposal, string sources)
    {
        // The two kinds of line differ only in the first command.
        string[] lines =
            [GuidePage.Commands("install.md", heading)[0], .. GuidePage.Commands("install.md", "Installing a wired line").Skip(1)];
        _guide = new(lines.Select(line => CommandLineParser.SplitCommandLine(line).Skip(1).ToArray()));
        using var authority = new TestAuthority(_folder.Root);
        File.Copy(authority.CaFile, _folder.PathOf("ca.pem"));
        (string certificate, string key) = authority.Issue("broker", "127.0.0.1");
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(
            mayLogIn: (user, password) => (user, password) == ("h001", Password), certificate: PemFiles.Identity(certificate, key));
        _brokerUrl = $"mqtts://127.0.0.1:{broker.Broker.Port}";

        Assert.Contains(proposal, (await NextAsync("init", "--config", HomePath)).Expect(0).Out);
        Home proposed = HomeFile.Load(HomePath);

        // The installer mixes up the line's sensors, mis-sets the kitchen's address, and aims the line 7% long.
        Sensor Real(Sensor sensor, string source) => PinName.Parse(source) is { } pin ? sensor with { Pin = pin } : sensor with { Address = source };
        Home real = proposed with { Sensors = [.. proposed.Sensors.Zip(sources.Split(' '), Real)] };
        var truth = new Simulator(real, Seed: 1)
        {
            Sensors = new SensorModel { TruePositionsCm = [0, 65.3, 130.5, 195.8] },
            Air = new RadioModel { Neighbours = ["C11", "M3", "P14"] },
        };

        await RehearseFlashAsync(proposed);
        await using VirtualFlat flat = await VirtualFlat.StartAsync(proposed, truth, _folder, Password);

        (await flat.WhileListeningAsync(() => NextAsync("learn"), startMs =>
        [
            .. Scripts.BackAndForth([95, 100, 90, 105, 95, 100], startMs, everyMs: 20_000),
            .. VirtualFlat.Wave(startMs + 130_000, "kitchen"),
            .. VirtualFlat.WorkDoor(startMs + 190_000, "front"),
        ])).Expect(0);
        Assert.AreSequenceEqual(real.Sensors, HomeFile.Load(HomePath).Sensors);
        (await NextAsync("configure")).Expect(0);

        GaitRun check = await flat.WhileListeningAsync(() => NextAsync("check"), startMs =>
        [
            .. Scripts.BackAndForth([95, 100, 90, 105], startMs, everyMs: 20_000),
            new Motion(startMs + 90_000, "kitchen"),
            .. VirtualFlat.WorkDoor(startMs + 100_000, "front"),
        ]);
        Assert.Contains("you can leave", check.Expect(0).Out);

        Pass[] timed = [.. Scripts.BackAndForth(Scripts.Speeds(30, 95, 20, seed: 1), flat.SoonMs)];
        await flat.PlayAsync(timed);
        WriteMatFile(timed, proposed.Zone);
        Assert.MatchesRegex("clock is 1[678] s ahead", (await NextAsync("calibrate")).Expect(0).Out);
        (await NextAsync("configure")).Expect(0);

        Assert.IsEmpty(_guide);
        Assert.Contains("<svg", await File.ReadAllTextAsync(_folder.PathOf("home.calibration.svg")));
        Assert.IsLessThan(-50, MeanErrorMmS(real, truth));
        Assert.AreEqual(0, MeanErrorMmS(HomeFile.Load(HomePath), truth), delta: 30);
    }

    private static double MeanErrorMmS(Home home, Simulator truth) =>
        RecordedWalks.Of(home, truth.Reads(Scripts.BackAndForth(Enumerable.Repeat(100.0, 200))))
            .Average(walk => walk.SpeedMmS) - 1000;

    /// <summary>The guide's next command, with its files in the test's folder and its broker on loopback.</summary>
    private Task<GaitRun> NextAsync(string expected, params string[] extra)
    {
        string[] args = _guide.Dequeue();
        Assert.AreEqual(expected, args[0]);
        string Local(string arg) => arg switch
        {
            "mqtts://broker.example.org" => _brokerUrl,
            _ when Path.GetExtension(arg) is ".json" or ".pem" or ".csv" => _folder.PathOf(arg),
            _ => arg,
        };
        return GaitRun.OfAsync([.. args.Select(Local), .. extra], input: null, _environment);
    }

    // There is no board to flash, and gait flash refuses a broker on loopback: so a dry run, which connects to nothing.
    private async Task RehearseFlashAsync(Home home)
    {
        HomeFile.Save(home with { Broker = home.Broker! with { Host = "broker.example.org" } }, HomePath);
        Assert.Contains("nanoff", (await NextAsync("flash", "--dry-run")).Expect(0).Out);
        HomeFile.Save(home, HomePath);
    }

    // As a European spreadsheet would save it, by a clock that is 17 s fast.
    private void WriteMatFile(Pass[] passes, DateTimeZone zone)
    {
        string Row(Pass pass) =>
            $"{Instant.FromUnixTimeMilliseconds(pass.UtcMs + 17_400).InZone(zone):dd.MM.uuuu HH:mm:ss};"
            + $"{pass.SpeedCmS:0.0}".Replace('.', ',');
        _folder.Write("mat.csv", $"Walkway export\r\nTime;Velocity (cm/s)\r\n{string.Join("\r\n", passes.Select(Row))}\r\n");
    }
}
