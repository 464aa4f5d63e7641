using System.Net;
using System.Text.Json.Nodes;
using Gait.Analysis;
using Gait.Cli.Tests.Analysis;
using Gait.Data.Storage;
using Gait.Model.Records;
using Gait.Server.Report;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Simulation.Series;

namespace Gait.Server.Tests.Report;

/// <summary>The line's faults, each resident's changes, the routes' test and timed walks, from the database to the output.</summary>
[TestClass]
internal sealed class ReportPartsTests
{
    [TestMethod]
    public async Task AMovedSensorReachesTheJsonAndTheReport()
    {
        using var home = new StoredHome(new KnockedLine { Knocks = [(20, 3, 25)] }.Draw(40, seed: 1).Measured);

        JsonNode move = (await home.JsonAsync("changes"))["equipment"]!.AsArray().Single()!;
        string page = await PageAsync(home);

        Assert.AreEqual(("sensorMoved", "line4"), ((string)move["kind"]!, (string)move["sensor"]!));
        Assert.Contains("What to do: Put it back", page);
        Assert.Contains("A pet that runs ahead", page);
        Assert.DoesNotContain("can make these speeds wrong", page);
    }

    [TestMethod]
    public async Task AFaultThatSkewsTheSpeedsIsToldAtTheTop()
    {
        HomeHistory history = new WalkSeries().Draw(40, seed: 1);
        using var home = new StoredHome(
            history with { Walks = [.. history.Walks.Select(walk => walk.Seq % 3 == 0 ? walk : walk with { Flags = WalkFlag.TimingUncertain })] });

        string page = await PageAsync(home);

        Assert.Contains("can make these speeds wrong", page[..page.IndexOf("<h2>", StringComparison.Ordinal)]);
        Assert.Contains("gave no speed", page);
    }

    [TestMethod]
    public async Task AnAlertOfTheLatestHealthReportIsShownWithItsCure()
    {
        using var home = new StoredHome(new WalkSeries().Draw(3, seed: 1));
        using (var database = Database.Open(home.Db))
        {
            database.Session.Execute(
                "INSERT INTO health (home, time_ms, heard_ms, payload) VALUES ('h001', $1, $1, $2)",
                WalkSeries.StartOfDayUtcMs(3),
                """{"epoch":"00000001","alerts":[{"name":"low-battery","sensor":"line2"}]}""");
        }

        Assert.MatchesRegex("line2 has a low battery.* on 5 March 2026.*What to do: Change its batteries", await PageAsync(home));
    }

    [TestMethod]
    public async Task OneResidentsSlowingIsTheirsAlone()
    {
        const int Days = 36;
        const long SlowsUtcMs = Scripts.StartUtcMs + (24 * TimeSpan.MillisecondsPerDay);
        var couple = new TaggedHome(Seed: 3);
        var (walks, samples) = couple.Live(Days);
        long[] times = [.. walks.Select(walk => walk.Walk.UtcMs!.Value)];
        bool IsNearAWalk(long utcMs) => Array.BinarySearch(times, utcMs - 20_000) is var found
            && times.ElementAtOrDefault(found < 0 ? ~found : found) < utcMs + 20_000;
        Walk Slowed(TaggedWalk one) =>
            one.Walker == "Ann" && one.Walk.UtcMs > SlowsUtcMs ? one.Walk with { SpeedMmS = one.Walk.SpeedMmS - 150 } : one.Walk;
        using var home = new StoredHome(new HomeHistory(SampleHomes.Line(), [.. walks.Select(Slowed)], []));
        string[] tags =
        [
            "--signals", home.Folder.Write("tags.csv", string.Join('\n', TagCsv.Signals(samples.Where(sample => IsNearAWalk(sample.UtcMs))))),
            "--calibration", home.Folder.Write("walk.csv", string.Join('\n', TagCsv.Calibration(couple.Calibrate()))),
        ];

        JsonNode residents = (await home.JsonAsync(["changes", .. tags]))["residents"]!;
        string[] rows = (await home.RunAsync(["export", "residents", .. tags])).Expect(0).Out.Trim().Split('\n');
        string fhir = (await home.RunAsync("export", "residents", "--format", "fhir")).Expect(0).Out;

        Assert.AreEqual(("Ann", "Bert"), ((string)residents[0]!["name"]!, (string)residents[1]!["name"]!));
        Assert.AreEqual(-0.15, (double)residents[0]!["overall"]!["size"]!, 0.04);
        Assert.IsEmpty(residents[1]!["changes"]!.AsArray());
        Assert.AreEqual("home,resident,date,n,mean_m_s,sd_m_s", rows[0].Trim());
        Assert.AreEqual(Days, rows.Count(row => row.StartsWith("h001,Bert,", StringComparison.Ordinal)), 1);
        Assert.Contains("h001/slower", fhir);
        Assert.Contains("gait export residents", (await home.RunAsync(["export", "daily", .. tags])).Expect(2).Error);
    }

    [TestMethod]
    public void ARouteThatTakesLongerInTheLaterWeeksIsSaidTo()
    {
        var simulator = new Simulator(MeasuredFlat.Home, Seed: 2);
        var resident = new Resident { SpeedCmS = day => day < 28 ? 90 : 70, MotionsPerDay = 100 };
        var history = new HomeHistory(MeasuredFlat.Home, [], [.. simulator.Firings(simulator.Live(resident, 55))]);

        string page = new ReportPage(new HomeAnalyses(history)).ToHtml();

        Assert.MatchesRegex(@"corridor</td><td>30 March 2026</td>.*takes [23]\d% longer, beyond chance", page);
    }

    [TestMethod]
    public async Task TimedWalksStandBesideTheThreeWeeksAroundThem()
    {
        using var home = new StoredHome(new WalkSeries { SpeedCmS = _ => 70, BetweenWalksSdCmS = 0, BetweenDaysSdCmS = 0 }.Draw(40, seed: 1));
        string file = home.Folder.Write("tests.csv", "time,seconds\n2026-03-16 10:00,3\n2026-03-16 10:02,3.75\n2026-09-01 11:00,5\n");

        string page = await PageAsync(home, "--timed-walks", file, "--distance", "3");

        Assert.Contains("<td>16 March 2026</td><td>2</td><td>90</td><td>70</td><td>20</td>", page);
        Assert.Contains("<td>1 September 2026</td><td>1</td><td>60</td><td>-</td><td>-</td>", page);
        Assert.DoesNotContain("Timed walks", await PageAsync(home));
        Assert.Contains("--distance", (await home.RunAsync("report", "--out", file + ".html", "--timed-walks", file)).Expect(2).Error);
        Assert.Contains("overwritten", (await home.RunAsync("report", "--out", file, "--timed-walks", file)).Expect(2).Error);
    }

    private static async Task<string> PageAsync(StoredHome home, params string[] options)
    {
        (await home.RunAsync(["report", "--out", home.Folder.PathOf("page.html"), .. options])).Expect(0);
        return WebUtility.HtmlDecode(await File.ReadAllTextAsync(home.Folder.PathOf("page.html")));
    }
}
