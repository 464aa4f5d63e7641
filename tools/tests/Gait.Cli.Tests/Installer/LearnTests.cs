using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

[TestClass]
internal sealed class LearnTests : IDisposable
{
    private const long AfterWalksMs = Scripts.StartUtcMs + 130_000;

    private static readonly Home Real = SampleHomes.Flat();
    private static readonly Pass[] Walks = [.. Scripts.BackAndForth([90, 95, 100, 90, 95, 100], everyMs: 20_000)];

    private readonly TempFolder _folder = new();

    private string HomePath => _folder.PathOf("home.json");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ACaptureFillsAnEmptyHomeFileWhoseCommentsAreKeptAside()
    {
        const string Typed = """{ "home": "h001", "sensors": [] } // key under the mat""";
        _folder.Write("home.json", Typed);

        (await LearnAsync(
            [.. Walks, .. VirtualFlat.Wave(AfterWalksMs, "kitchen"), .. VirtualFlat.WorkDoor(AfterWalksMs + 60_000, "door")],
            "--room", "cooking", "--door", "front")).Expect(0);

        Assert.AreEqual("line1 B9, line2 B11, line3 B13, line4 B15, cooking D11, front SEC-D9", Addresses());
        Assert.AreEqual(SensorKind.Entrance, HomeFile.Load(HomePath).Sensors[^1].Kind);
        Assert.AreEqual(Typed, File.ReadAllText($"{HomePath}.bak"));
    }

    [TestMethod]
    public async Task AMissingWaveShiftsNoNamesAndTheLineIsStillSaved()
    {
        _folder.Write("home.json", """{ "home": "h001", "sensors": [] }""");

        GaitRun run = await LearnAsync(
            [.. Walks, .. VirtualFlat.Wave(AfterWalksMs, "kitchen")], "--room", "bedroom", "--room", "kitchen");

        Assert.Contains("1 wave(s), at D11", run.Expect(1).Error);
        Assert.AreEqual("line1 B9, line2 B11, line3 B13, line4 B15", Addresses());
    }

    [TestMethod]
    public async Task WhatIsLearnedIsStoredInTheDatabaseAndAMistypedOneIsRefusedFirst()
    {
        _folder.Write("home.json", """{ "home": "h001", "sensors": [] }""");
        using var database = Database.Open(_folder.PathOf("gait.db"), create: true);

        Assert.Contains("giat.db", (await LearnAsync(Walks, "--db", _folder.PathOf("giat.db"))).Expect(2).Error);
        Assert.IsEmpty(HomeFile.Load(HomePath).Sensors);

        (await LearnAsync(Walks, "--db", _folder.PathOf("gait.db"))).Expect(0);
        Assert.AreEqual("B9 B11 B13 B15", string.Join(' ', database.FindHome("h001")!.Sensors.Select(sensor => sensor.Address)));
    }

    [TestMethod]
    public async Task TooFewWalksChangeNothing()
    {
        string typed = _folder.Write("home.json", """{ "home": "h001", "sensors": [] }""");

        Assert.Contains("3 times each way", (await LearnAsync(Walks[..2])).Expect(1).Error);

        Assert.IsEmpty(HomeFile.Load(typed).Sensors);
    }

    [TestMethod]
    [DataRow("", "one of --port")]
    [DataRow("--gateway --port COM9", "one of --port")]
    [DataRow("--gateway", "no broker.url")]
    [DataRow("--gateway --room line2", "part of the line")]
    [DataRow("--gateway --room a --room a", "another sensor has too")]
    [DataRow("--gateway --line-only --rooms-only", "does not go with")]
    [DataRow("--gateway --timeout 0", "--timeout")]
    public async Task WrongUsageIsRefusedBeforeAnyoneWalks(string flags, string expected)
    {
        HomeFile.Save(Real, HomePath);

        GaitRun run = await GaitRun.OfAsync(
            ["learn", "--config", HomePath, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Contains(expected, run.Expect(2).Error);
    }

    [TestMethod]
    public async Task ARoomIsNamedAtThePromptFromASerialPort()
    {
        HomeFile.Save(SampleHomes.Line(), HomePath);
        using var port = new PseudoTerminal();

        Task<GaitRun> run = Task.Run(
            () => GaitRun.OfAsync(["learn", "--config", HomePath, "--port", port.Device, "--rooms-only"], "study\n\n"));

        // The sensor fires in real time, just slowly enough for each frame to be a burst of its own.
        while (await Task.WhenAny(run, Task.Delay(1800)) != run)
        {
            port.Write(X10Code.Standard("F13", on: true).Frame(ReceiverModel.W800));
        }

        (await run).Expect(0);
        Assert.EndsWith("study F13", Addresses());
    }

    private string Addresses() =>
        string.Join(", ", HomeFile.Load(HomePath).Sensors.Select(sensor => $"{sensor.Id} {sensor.Address}"));

    private Task<GaitRun> LearnAsync(IEnumerable<Movement> script, params string[] flags)
    {
        using (var capture = new StreamWriter(_folder.PathOf("capture.txt")))
        {
            CaptureFile.Write(capture, Simulator.Ideal(Real).Reads(script));
        }

        return GaitRun.OfAsync(["learn", "--config", HomePath, "--capture", _folder.PathOf("capture.txt"), .. flags]);
    }
}
