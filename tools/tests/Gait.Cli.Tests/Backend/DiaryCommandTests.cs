using System.Text.Json.Nodes;
using Gait.Cli.Tests.Analysis;
using Gait.Simulation.Series;

namespace Gait.Cli.Tests.Backend;

[TestClass]
internal sealed class DiaryCommandTests
{
    [TestMethod]
    public async Task AnEntryIsListedOnceLeavesItsDaysOutOfTheExportAndCanBeRemoved()
    {
        using var home = new StoredHome(new WalkSeries { WalksPerDay = 15 }.Draw(days: 10, seed: 1));
        async Task<bool> ExportsAsync(string date) =>
            (await home.RunAsync("export", "daily")).Expect(0).Out.Contains(date, StringComparison.Ordinal);
        string[] guests =
            ["diary", "add", "--kind", "Guests", "--from", "2026-03-04", "--to", "2026-03-05", "--note", "Zoë\n\u001b[2Jstays"];

        (await home.RunAsync(guests)).Expect(0);
        Assert.Contains("already", (await home.RunAsync(guests)).Expect(0).Out);
        JsonNode entry = (await ListAsync(home)).Single()!;
        Assert.AreEqual("Zoë [2Jstays", (string?)entry["note"]);
        Assert.IsFalse(await ExportsAsync("2026-03-05"));

        (await home.RunAsync("diary", "remove", "--id", (string)entry["id"]!)).Expect(0);
        Assert.IsTrue(await ExportsAsync("2026-03-05"));
        (await home.RunAsync("diary", "remove", "--id", (string)entry["id"]!)).Expect(2);
    }

    [TestMethod]
    public async Task AStayWithoutAnEndEndsWhenTheWalksBeginAgainOrWhenItIsGivenOne()
    {
        using var home =
            new StoredHome(new WalkSeries { WalksPerDay = 15, Away = day => day is (> 2 and < 5) or (> 5 and < 9) }.Draw(14, seed: 1));

        (await home.RunAsync("diary", "add", "--kind", "away", "--from", "2026-03-04", "--note", "hospital")).Expect(0);
        Assert.AreEqual("2026-03-10", (string?)(await ListAsync(home)).Single()!["to"]);

        (await home.RunAsync("diary", "add", "--kind", "away", "--from", "2026-03-04", "--to", "2026-03-11")).Expect(0);
        JsonNode stay = (await ListAsync(home)).Single()!;
        Assert.AreEqual(("2026-03-11", "hospital"), ((string?)stay["to"], (string?)stay["note"]));
    }

    [TestMethod]
    [DataRow("--kind holiday --from 2026-03-04", "Use one of away")]
    [DataRow("--kind away --from 03/04/2026", "Write it as 2026-03-02")]
    [DataRow("--kind away --from 2026-03-04 --to 2026-03-01", "before the first")]
    [DataRow("--kind away --from 2026-03-04 --to 2062-03-09", "Check the years")]
    [DataRow("--kind away --from 2026-03-04 --hours 9-11", "take hours")]
    [DataRow("--kind staff --from 2026-03-04 --hours 9am-11am", "Write them as")]
    [DataRow("--kind score --from 2026-03-04 --value 27", "needs a name")]
    [DataRow("--kind score --from 2026-03-04 --name MMSE --value NaN", "not a number")]
    [DataRow("--kind score --from 2026-03-04 --name timed-walk --value 85", "in m/s")]
    public async Task ASlipIsNamedAndStoresNothing(string options, string message)
    {
        using var home = new StoredHome(new WalkSeries().Draw(days: 3, seed: 1));

        Assert.Contains(message, (await home.RunAsync(["diary", "add", .. options.Split(' ')])).Expect(2).Error);
        Assert.IsEmpty(await ListAsync(home));
    }

    [TestMethod]
    public async Task AReportOfSomeDatesListsThoseDaysAndJudgesAsOfTheLast()
    {
        using var home = new StoredHome(new WalkSeries { WalksPerDay = 15, SpeedCmS = day => day < 60 ? 90 : 65 }.Draw(days: 80, seed: 1));
        (await home.RunAsync("diary", "add", "--kind", "aid", "--from", "2026-04-29", "--note", "<i>rollator")).Expect(0);
        async Task<string> ReportAsync(string from, string to)
        {
            (await home.RunAsync("report", "--out", home.Folder.PathOf("r.html"), "--from", from, "--to", to)).Expect(0);
            return System.Net.WebUtility.HtmlDecode(await File.ReadAllTextAsync(home.Folder.PathOf("r.html"))).Replace('\u00A0', ' ');
        }

        (string before, string after) = (await ReportAsync("2026-04-06", "2026-04-19"), await ReportAsync("2026-05-07", "2026-05-20"));

        Assert.Contains("No lasting change", before);
        Assert.Contains("Mon 6 Apr 2026", before);
        Assert.DoesNotMatchRegex("5 Apr 2026|20 Apr 2026|rollator", before.Replace("15 Apr", ""));
        Assert.Contains("Walking has slowed", after);
        Assert.Contains("The diary has: walking aid, 29 April 2026 (<i>rollator)", after);
    }

    private static async Task<JsonArray> ListAsync(StoredHome home) =>
        JsonNode.Parse((await home.RunAsync("diary", "list", "--json")).Expect(0).Out)!["entries"]!.AsArray();
}
