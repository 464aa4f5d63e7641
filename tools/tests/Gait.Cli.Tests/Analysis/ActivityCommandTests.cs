using System.Text.Json.Nodes;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Testing;

namespace Gait.Cli.Tests.Analysis;

/// <summary>`visits`, `trajectories` and `residents`, and their parts of the report.</summary>
[TestClass]
internal sealed class ActivityCommandTests : IDisposable
{
    private const string Awkward = "<b>[red]Ann";

    private readonly TempFolder _folder = new();

    private string[] Input => ["--config", _folder.PathOf("home.json"), "--db", _folder.PathOf("gait.db")];

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("visits")]
    [DataRow("trajectories")]
    [DataRow("residents")]
    public async Task WithNoDataAMethodSaysWhatItLacks(string method)
    {
        Store(_ => { });

        Assert.Contains("Too little data", (await GaitRun.OfAsync(["analyze", method, .. Input])).Expect(0).Out);
        Assert.IsNotEmpty((await JsonAsync(method))["lacks"]!.AsArray());
    }

    [TestMethod]
    public async Task TrajectoriesLeaveOutTheVisitsThatVisitsFinds()
    {
        var simulator = new Simulator(MeasuredFlat.Home, Seed: 2);
        IEnumerable<Movement> script = new Visitors(2).Join(simulator.Home, [.. simulator.Live(new Resident(), 13)]).Script;
        Store(database => database.AddFirings(simulator.Home.Name, simulator.Firings(script)));

        JsonArray visits = (await JsonAsync("visits"))["visits"]!.AsArray();
        JsonNode without = await JsonAsync("trajectories");
        JsonNode kept = await JsonAsync("trajectories", "--keep-visits", "--rest", "33");
        string table = (await GaitRun.OfAsync(["analyze", "trajectories", .. Input])).Expect(0).Out;

        Assert.IsNotEmpty(visits);
        Assert.AreEqual(visits.Count, (int)without["leftOut"]!["visits"]!);
        Assert.IsGreaterThan((int)without["events"]!, (int)kept["events"]!);
        Assert.AreEqual(33, (int)kept["restS"]!);
        Assert.AreEqual(0.8, (double)without["trajectories"]![0]!["weeks"]![0]!["speed"]!["value"]!, 0.08);
        Assert.Contains("Path corridor", table);
        Assert.Contains($"{visits.Count} likely visits", table);
        Assert.Contains($"{visits.Count} likely visits", (await GaitRun.OfAsync(["analyze", "visits", .. Input])).Expect(0).Out);
    }

    [TestMethod]
    public async Task TagsReachTheTableTheJsonAndTheReportWithNamesAsText()
    {
        var couple = new TaggedHome(Seed: 2) { Wearers = [new(Awkward, 0.6), new("Bert", 0.9)] };
        var (walks, samples) = couple.Live(7);
        Store(database => database.AddWalks(MeasuredFlat.Home.Name, walks.Select(walk => walk.Walk)));
        string[] tags =
        [
            "--signals", _folder.Write("tags.csv", string.Join('\n', TagCsv.Signals(samples))),
            "--calibration", _folder.Write("walk.csv", string.Join('\n', TagCsv.Calibration(couple.Calibrate()))),
        ];

        JsonNode json = await JsonAsync("residents", tags);
        GaitRun table = (await GaitRun.OfAsync(["analyze", "residents", .. Input, .. tags])).Expect(0);
        (await GaitRun.OfAsync(["report", .. Input, .. tags, "--out", _folder.PathOf("page.html")])).Expect(0);
        (await GaitRun.OfAsync(["report", .. Input, .. tags, "--out", tags[1]])).Expect(2);

        Assert.AreEqual("tags", (string)json["method"]!);
        Assert.AreEqual(0.6, (double)json["residents"]![0]!["overall"]!["p50"]!, 0.04);
        Assert.HasCount(walks.Count, json["walks"]!.AsArray());
        Assert.Contains(Awkward, table.Out);
        string page = await File.ReadAllTextAsync(_folder.PathOf("page.html"));
        Assert.Contains("&lt;b&gt;[red]Ann: typical", page);
        Assert.DoesNotContain(Awkward, page);
        Assert.Contains("tags tell their walks apart", page);
    }

    [TestMethod]
    [DataRow("residents", "--signals", "tags.csv", "go together")]
    [DataRow("residents", "--calibration", "walk.csv", "go together")]
    [DataRow("trajectories", "--rest", "0", "1 to 300")]
    public async Task WrongOptionsAreRefused(string method, string option, string value, string message)
    {
        Store(_ => { });

        Assert.Contains(message, (await GaitRun.OfAsync(["analyze", method, .. Input, option, value])).Expect(2).Error);
    }

    private void Store(Action<Database> fill)
    {
        HomeFile.Save(MeasuredFlat.Home, _folder.PathOf("home.json"));
        using var database = Database.Open(_folder.PathOf("gait.db"), create: true);
        fill(database);
    }

    private async Task<JsonNode> JsonAsync(string method, params string[] options) =>
        JsonNode.Parse((await GaitRun.OfAsync(["analyze", method, "--json", .. Input, .. options])).Expect(0).Out)!;
}
