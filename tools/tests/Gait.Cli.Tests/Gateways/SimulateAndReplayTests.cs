using System.Globalization;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Gateways;

[TestClass]
internal sealed class SimulateAndReplayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(ReceiverModel.W800)]
    [DataRow(ReceiverModel.Mr26a)]
    public async Task ASimulatedCaptureReplaysToItsTrueSpeeds(ReceiverModel receiver)
    {
        string config = _folder.PathOf("mine.json");
        HomeFile.Save(SampleHomes.Line() with { Receiver = receiver }, config);
        (await SimulateAsync("--config", config, "--days", "2", "--speed", "0.7", "--noise-cm", "0")).Expect(0);

        Walk[] walks = ReplayOutput.Walks((await ReplayAsync(_folder.PathOf("capture.txt"))).Expect(0).Out);

        IEnumerable<string[]> rows = File.ReadLines(_folder.PathOf("truth.csv")).Skip(1).Select(line => line.Split(','));
        string[][] truth = [.. rows.Where(row => row[3] == "1")];
        int right = truth.Count(row => walks.Any(walk =>
            Math.Abs(walk.UtcMs!.Value - DateTimeOffset.Parse(row[0], CultureInfo.InvariantCulture).ToUnixTimeMilliseconds()) < 3000
            && Math.Abs((walk.SpeedMmS / 1000.0) - double.Parse(row[1], CultureInfo.InvariantCulture)) < 0.02
            && walk.Direction == int.Parse(row[2], CultureInfo.InvariantCulture)));
        Assert.IsGreaterThan(50, truth.Length);
        Assert.IsGreaterThan(0.9 * truth.Length, right);
    }

    [TestMethod]
    public async Task ASeedGivesTheSameFilesAgain()
    {
        async Task<string> CaptureAsync(string seed)
        {
            (await SimulateAsync("--seed", seed)).Expect(0);
            return await File.ReadAllTextAsync(_folder.PathOf("capture.txt"));
        }

        Assert.AreEqual(await CaptureAsync("7"), await CaptureAsync("7"));
        Assert.AreNotEqual(await CaptureAsync("7"), await CaptureAsync("8"));
    }

    [TestMethod]
    public async Task ARealHomeFileIsNotOverwritten()
    {
        string home = _folder.Write("home.json", "mine");

        Assert.Contains(home, (await SimulateAsync()).Expect(2).Error);
        Assert.AreEqual("mine", await File.ReadAllTextAsync(home));
    }

    [TestMethod]
    [DataRow("--speed", "80")]
    [DataRow("--speed", "NaN")]
    [DataRow("--days", "0")]
    [DataRow("--days", "1.5")]
    [DataRow("--start", "1970-01-01")]
    public async Task AnImpossibleOptionIsNamed(string option, string value)
    {
        GaitRun run = (await SimulateAsync(option, value)).Expect(2);

        Assert.Contains($"{option} must be", run.Error);
        Assert.IsEmpty(Directory.GetFiles(_folder.Root));
    }

    [TestMethod]
    public async Task AnEventLogReplaysAndABadLineIsNamed()
    {
        HomeFile.Save(SampleHomes.Line(), _folder.PathOf("home.json"));
        string log = _folder.Write("log.txt", """
            2026-03-02 08:00:00.001 line4 ON
            2026-03-02 08:00:00.611 line3 ON
            not a line
            2026-03-02 08:00:01.221 line2 ON
            2026-03-02 08:00:01.831 line1 ON
            """);

        GaitRun run = (await ReplayAsync(log)).Expect(0);

        Walk walk = ReplayOutput.Walks(run.Out).Single();
        Assert.AreEqual((Scripts.StartUtcMs + 1, -1, 1000), (walk.UtcMs, walk.Direction, walk.SpeedMmS));
        Assert.Contains("line 3", run.Error);
    }

    [TestMethod]
    [DataRow("Dear diary,\ntoday I walked.\n", 2, "is not a capture")]
    [DataRow("time,speed_m_s\n2026-03-02 08:00:00,0.8\n", 2, "gait import")]
    [DataRow("2026-03-02T08:15:30.120Z 60 9F 00 FF\n", 0, "none of the home's sensors")]
    public async Task AFileThatGivesNoWalksSaysWhy(string content, int exitCode, string words)
    {
        HomeFile.Save(SampleHomes.Line(), _folder.PathOf("home.json"));

        Assert.Contains(words, (await ReplayAsync(_folder.Write("file.txt", content))).Expect(exitCode).Error);
    }

    private Task<GaitRun> SimulateAsync(params string[] options) => GaitRun.OfAsync(["simulate", "--out", _folder.Root, .. options]);

    private Task<GaitRun> ReplayAsync(string file) => GaitRun.OfAsync("replay", file, "--config", _folder.PathOf("home.json"));
}
