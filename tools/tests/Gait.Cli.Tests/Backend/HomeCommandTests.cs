using System.Text.Json.Nodes;
using Gait.Cli.Tests.Analysis;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Series;
using NodaTime;

namespace Gait.Cli.Tests.Backend;

[TestClass]
internal sealed class HomeCommandTests
{
    [TestMethod]
    public async Task AStoredHomeGivesByNameWhatItsFileGives()
    {
        using StoredHome stored = InAuckland(out string name);
        string[][] jobs = [["analyze", "daily", "--json"], ["export", "daily"], ["export", "walks", "--to", "2026-03-04"]];

        GaitRun before = (await GaitRun.OfAsync([.. jobs[0], "--home", name, "--db", stored.Db])).Expect(0);
        Assert.Contains("No home file is stored", before.Error);
        Assert.AreNotEqual((await stored.RunAsync(jobs[0])).Out, before.Out);

        Assert.StartsWith($"Added {name}.", (await stored.RunAsync("home", "add")).Expect(0).Out);
        foreach (string[] job in jobs)
        {
            Assert.AreEqual(await stored.RunAsync(job), (await GaitRun.OfAsync([.. job, "--home", name, "--db", stored.Db])).Expect(0));
        }
    }

    [TestMethod]
    public async Task ARetiredHomeLeavesTheStatusAndKeepsItsDataUntilItIsAddedAgain()
    {
        using StoredHome stored = InAuckland(out string name);
        async Task<JsonArray> ListAsync(params string[] job) =>
            JsonNode.Parse((await GaitRun.OfAsync([.. job, "--db", stored.Db, "--json"])).Expect(0).Out)!["homes"]!.AsArray();
        Assert.IsNull((await ListAsync("home", "list")).Single()!["fileStored"]);

        (await GaitRun.OfAsync("home", "retire", "--home", name, "--db", stored.Db)).Expect(0);
        Assert.IsEmpty(await ListAsync("status"));
        Assert.IsNotNull((await ListAsync("home", "list")).Single()!["retired"]);
        Assert.Contains("2026-03-02", (await stored.RunAsync("export", "walks")).Out);

        Assert.Contains("watched again", (await stored.RunAsync("home", "add")).Out);
        Assert.HasCount(1, await ListAsync("status"));
    }

    [TestMethod]
    public async Task AHomeMustBeNamedOnceAndRightly()
    {
        using StoredHome stored = InAuckland(out string name);

        Assert.Contains("either --config or --home", (await stored.RunAsync("analyze", "daily", "--home", name)).Expect(2).Error);
        Assert.Contains("either --config or --home", (await GaitRun.OfAsync("analyze", "daily", "--db", stored.Db)).Expect(2).Error);
        Assert.Contains("Did you mean", (await GaitRun.OfAsync("home", "retire", "--home", name + "x", "--db", stored.Db)).Expect(2).Error);
        Assert.Contains("Two of the files", (await stored.RunAsync("home", "add", "--config", stored.Config)).Expect(2).Error);
    }

    [TestMethod]
    public async Task StatusFailsOnlyWhenAskedToAndAHomeNeedsAttention()
    {
        using StoredHome stored = InAuckland(out string name);
        (await GaitRun.OfAsync("status", "--db", stored.Db, "--fail-on-attention")).Expect(0);
        using (var database = Database.Open(stored.Db))
        {
            database.Session.Execute("INSERT INTO status (home, state, since_ms) VALUES ($1, 'offline', 0)", name);
        }

        (await GaitRun.OfAsync("status", "--db", stored.Db)).Expect(0);
        (await GaitRun.OfAsync("status", "--db", stored.Db, "--fail-on-attention")).Expect(1);
    }

    private static StoredHome InAuckland(out string name)
    {
        HomeHistory history = new WalkSeries().Draw(days: 10, seed: 1);
        Home home = history.Home with { Zone = DateTimeZoneProviders.Tzdb["Pacific/Auckland"] };
        name = home.Name;
        return new StoredHome(history with { Home = home });
    }
}
