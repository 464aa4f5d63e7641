using System.Text.Json.Nodes;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Text;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

[TestClass]
internal sealed class LineOfThreeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string HomePath => _folder.PathOf("home.json");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("")]
    [DataRow("--wired")]
    public async Task ItGoesFromInitToTheReport(string flags)
    {
        await GaitAsync($"init --home h001 --timezone UTC --positions 0,60,120 {flags}");
        Home proposed = HomeFile.Load(HomePath);

        // The installer mixes up two sensors, and the line is 10% longer than the tape measure says.
        Sensor[] mixed =
            [.. proposed.Sensors.Zip<Sensor, int, Sensor>([1, 0, 2], (sensor, at) => proposed.Sensors[at] with { Id = sensor.Id })];
        var truth = new Simulator(proposed with { Sensors = mixed }, Seed: 3)
        {
            Sensors = new SensorModel { TruePositionsCm = [0, 66, 132] },
        };
        IEnumerable<Pass> shown = Scripts.BackAndForth(Scripts.Speeds(8, 90, 5, seed: 1), everyMs: 20_000);
        await GaitAsync($"learn --line-only --capture {Capture(truth, shown)}");
        Assert.AreSequenceEqual(mixed, HomeFile.Load(HomePath).Sensors);

        Pass[] timed = [.. Scripts.BackAndForth(Scripts.Speeds(40, 85, 15, seed: 2))];
        string mat = _folder.Write(
            "mat.csv", "time,speed_cm_s\n" + string.Concat(timed.Select(pass => $"{Timestamps.Format(pass.UtcMs)},{pass.SpeedCmS:0.0}\n")));
        await GaitAsync($"calibrate --reference {mat} --capture {Capture(truth, timed)}");
        Assert.HasCount(2, HomeFile.Load(HomePath).Line!.Model!.Forward.GapsMs);

        string db = $"--db {_folder.PathOf("gait.db")}";
        Pass[] lived = [.. Scripts.BackAndForth(Scripts.Speeds(200, 70, 10, seed: 3), everyMs: 3_600_000)];
        await GaitAsync($"import {Capture(truth, lived)} {db}");
        string[] exported = (await GaitAsync($"export walks --format jsonl {db}")).Trim().Split('\n');
        await GaitAsync($"report --out {_folder.PathOf("report.html")} {db}");

        JsonNode[] walks = [.. exported.Select(line => JsonNode.Parse(line)!)];
        Assert.IsGreaterThan(140, walks.Length);
        Assert.AreEqual(lived.Average(pass => pass.SpeedCmS), walks.Average(walk => 100 * (double)walk["speed_m_s"]!), delta: 3);
        Assert.Contains("<svg", await File.ReadAllTextAsync(_folder.PathOf("report.html")));
    }

    private string Capture(Simulator truth, IEnumerable<Pass> passes)
    {
        using var capture = new StreamWriter(_folder.PathOf("capture.txt"));
        CaptureFile.Write(capture, truth.Reads(passes));
        return _folder.PathOf("capture.txt");
    }

    private async Task<string> GaitAsync(string line) =>
        (await GaitRun.OfAsync([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--config", HomePath])).Expect(0).Out;
}
