using System.Text.Json.Nodes;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using NodaTime;

namespace Gait.Cli.Tests.Analysis;

[TestClass]
internal sealed class AnalyzeTests
{
    private static readonly HomeHistory Slowing = new WalkSeries { SpeedCmS = day => day < 60 ? 90 : 75 }.Draw(100, seed: 2);

    [TestMethod]
    public async Task DailyKeepsItsJsonContract()
    {
        using var home = new StoredHome(Slowing);
        Walk[] firstDay = [.. Slowing.Walks.Where(walk => WalkSeries.DayOf(walk) == 0)];

        JsonNode result = await home.JsonAsync("daily");

        JsonNode day = result["days"]![0]!;
        Assert.AreEqual("2026-03-02", (string?)day["date"]);
        Assert.AreEqual(firstDay.Length, (int)day["n"]!);
        Assert.AreEqual(firstDay.Average(walk => walk.SpeedMmS) / 1000, (double)day["mean"]!, 1e-9);
        Assert.IsInRange(0.0001, 0.02, (double)day["errorVariance"]!);
        Assert.AreEqual(0.84, (double)result["processMean"]!, 0.04);
    }

    [TestMethod]
    public async Task ChangesKeepsItsJsonContractAndItsTableAgrees()
    {
        using var home = new StoredHome(Slowing);

        JsonNode result = await home.JsonAsync("changes");
        JsonNode change = result["changes"]!.AsArray().Single()!;

        Assert.MatchesRegex("^2026-05-0[2-7]$", (string?)change["detected"]);
        Assert.MatchesRegex("^2026-(04-29|04-30|05-0[1-3])$", (string?)change["onset"]);
        Assert.IsInRange(-0.2, -0.08, (double)change["size"]!);
        Assert.AreEqual(-0.15, (double)result["overall"]!["size"]!, 0.04);
        Assert.IsInRange((double)result["overall"]!["interval"]!["low"]!, (double)result["overall"]!["interval"]!["high"]!, -0.15);
        Assert.IsLessThan((double)result["slopePerYear"]!["interval"]!["high"]!, (double)result["slopePerYear"]!["size"]!);
        Assert.Contains((string)change["detected"]!, (await home.RunAsync("analyze", "changes")).Expect(0).Out);
    }

    [TestMethod]
    public async Task ListedDatesAndFlaggedWalksAreLeftOutAndCounted()
    {
        Home listed = Slowing.Home with { ExcludedDates = [new DateInterval(WalkSeries.Start, WalkSeries.Start.PlusDays(2))] };
        Walk[] walks = [.. Slowing.Walks.SkipLast(1), Slowing.Walks[^1] with { Flags = WalkFlag.Unsteady }];
        using var home = new StoredHome(new HomeHistory(listed, walks, []));

        JsonNode result = await home.JsonAsync("daily");

        Assert.AreEqual("2026-03-05", (string?)result["days"]![0]!["date"]);
        Assert.AreEqual(3, (int)result["leftOut"]!["listedDays"]!);
        Assert.AreEqual(1, (int)result["leftOut"]!["flaggedWalks"]!);
        Assert.AreEqual(0, (int)(await home.JsonAsync("daily", "--keep-flagged"))["leftOut"]!["flaggedWalks"]!);
    }

    [TestMethod]
    public async Task WalksWithoutATimeAreCountedAsLeftOut()
    {
        using var home = new StoredHome(Slowing with { Walks = [.. Slowing.Walks.SkipLast(1), Slowing.Walks[^1] with { UtcMs = null }] });

        Assert.AreEqual(1, (int)(await home.JsonAsync("daily"))["leftOut"]!["undatedWalks"]!);
        Assert.Contains("Left out: 1 walk without a time.", (await home.RunAsync("export", "daily")).Expect(0).Error);
    }

    [TestMethod]
    public async Task FiringsOfASensorThatTheHomeFileLacksAreWarnedOf()
    {
        long utcMs = WalkSeries.StartOfDayUtcMs(0);
        using var home = new StoredHome(Slowing with { Firings = [new(utcMs, "line1", true), new(utcMs, "old name", true)] });

        string warning = (await home.RunAsync("analyze", "trajectories")).Expect(0).Error;

        Assert.Contains("1 sensor(s)", warning);
        Assert.Contains("old name", warning);
    }

    [TestMethod]
    [DataRow("daily")]
    [DataRow("changes")]
    [DataRow("transitions")]
    public async Task WithOneWalkOrNoneAMethodSaysWhatItLacks(string method)
    {
        foreach (int walks in (int[])[0, 1])
        {
            using var home = new StoredHome(Slowing with { Walks = [.. Slowing.Walks.Take(walks)] });

            GaitRun table = (await home.RunAsync("analyze", method)).Expect(0);

            Assert.Contains("Too little data", table.Out);
            Assert.AreEqual(walks == 0, table.Error.Contains("holds nothing of home h001", StringComparison.Ordinal));
            Assert.IsNotEmpty((await home.JsonAsync(method))["lacks"]!.AsArray());
        }
    }

    [TestMethod]
    public async Task AModelIsSavedAndUsedOnADatabaseWithNoWalks()
    {
        Home flat = SampleHomes.Flat();
        flat = flat with { Sensors = [.. flat.Sensors.Select(sensor => sensor with { Room = $"[red]{sensor.Room}" })] };
        var resident = new Resident { SpeedCmS = day => 70 + day, MotionsPerDay = 50 };
        HomeHistory history = SimulatedHistory.Of(flat, resident, days: 25, seed: 1);
        using var before = new StoredHome(history);
        using var after = new StoredHome(history with { Home = flat with { Line = null }, Walks = [] });
        string model = before.Folder.PathOf("model.json");

        GaitRun trained = (await before.RunAsync("analyze", "transitions", "--save-model", model)).Expect(0);
        (await after.RunAsync("analyze", "transitions", "--save-model", model)).Expect(1);
        JsonArray estimates = (await after.JsonAsync("transitions", "--model", model))["estimates"]!.AsArray();

        Assert.Contains("[red]landing > [red]living room", trained.Out);
        Assert.Contains("Always guessing the mean", trained.Out);
        Assert.HasCount(25, estimates);
        Assert.AreEqual(0.9, estimates.TakeLast(5).Average(day => (double)day!["speed"]!), 0.05);
    }

    [TestMethod]
    [DataRow("gait.db", "would be overwritten")]
    [DataRow("home.json", "would be overwritten")]
    [DataRow("absent/report.html", "folder does not exist")]
    [DataRow(".", "a folder")]
    public async Task TheReportRefusesAnOutputThatItCannotOrMustNotWrite(string name, string cause)
    {
        using var home = new StoredHome(Slowing);

        Assert.Contains(cause, (await home.RunAsync("report", "--out", home.Folder.PathOf(name))).Expect(2).Error);
    }
}
