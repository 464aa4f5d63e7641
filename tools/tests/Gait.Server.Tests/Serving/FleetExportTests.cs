using System.Text.Json.Nodes;
using Gait.Cli.Tests;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Records;
using Gait.Simulation.Series;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class FleetExportTests
{
    [TestMethod]
    public async Task TheCohortHasOneRowForEachHomeWithTheFiguresOfItsAnalysis()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        Store(db.Database, Slowing("h001", from: 60, days: 100));
        db.Database.AddWalks("=new", Slowing("new", from: 60, days: 3).Walks);
        db.Database.RetireHome("=new");

        JsonNode[] rows = await LinesAsync(db, "cohort");
        JsonNode changes = JsonNode.Parse((await GaitRun.OfAsync("analyze", "changes", "--home", "h001", "--db", db.Db, "--json")).Out)!;

        Assert.HasCount(2, rows);
        Assert.IsNull(rows[0]["slowings"]);
        Assert.IsNotNull(rows[0]["retired"]);
        Assert.AreEqual(0.70, (double)rows[1]["speed_m_s"]!, 0.02);
        Assert.AreEqual(12, (double)rows[1]["walks_per_day"]!, 3);
        Assert.AreEqual((double)changes["overall"]!["size"]!, (double)rows[1]["change_m_s"]!, 0.0001);
        Assert.AreEqual((string?)changes["changes"]![0]!["detected"], (string?)rows[1]["first_slowing"]);
        Assert.AreEqual(0, (int)(await LinesAsync(db, "cohort", "--to", "2026-04-25"))[1]["slowings"]!);
        Assert.StartsWith("'=new,UTC,0,", (await GaitRun.OfAsync("export", "cohort", "--db", db.Db)).Out.Split('\n')[1]);
        (await GaitRun.OfAsync("export", "cohort", "--db", db.Db, "--format", "fhir")).Expect(2);
    }

    [TestMethod]
    [DataRow(true, "h001 1 1, h001 1 1, h001 1 1, h002 1 1")]
    [DataRow(false, "h001 0 1, h001 0 , h001 1 2, h002 1 1")]
    public async Task TheDailyMeansOfAllHomesSayHowEachDayWasCalibrated(bool hasFiringTimes, string expected)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        HomeHistory history = Slowing("h001", from: 60, days: 3);
        history = hasFiringTimes ? history : history with { Walks = [.. history.Walks.Select(walk => walk with { AtMs = [] })] };
        Walk change = history.Walks.Where(walk => WalkSeries.DayOf(walk) == 1).ElementAt(2);
        Store(db.Database, history with
        {
            Walks = [.. history.Walks.Select(walk => walk.Seq < change.Seq ? walk with { Flags = WalkFlag.NotCalibrated } : walk)],
        });
        Store(db.Database, Slowing("h002", from: 60, days: 1));

        JsonNode[] rows = await LinesAsync(db, "daily");

        Assert.AreEqual(
            expected,
            string.Join(", ", rows.Select(row => $"{row["home"]} {row["calibrated"]} {row["setup"]}")));
        Assert.AreEqual((double)(await LinesAsync(db, "daily", "--home", "h001"))[2]["mean_m_s"]!, (double)rows[2]["mean_m_s"]!);
        Assert.HasCount(
            4, JsonNode.Parse((await GaitRun.OfAsync("export", "daily", "--db", db.Db, "--format", "fhir")).Out)!["entry"]!.AsArray());
    }

    private static async Task<JsonNode[]> LinesAsync(TestDatabase db, params string[] args) =>
    [
        .. (await GaitRun.OfAsync(["export", .. args, "--db", db.Db, "--format", "jsonl"])).Expect(0).Out
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!),
    ];
}
